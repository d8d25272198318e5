"""Serves the tracker on a free loopback port, with its data in the folder DATA_DIR."""

import os
import secrets
import socket
from datetime import datetime
from typing import Optional

import api
import feeds
import uvicorn
from fastapi import Body, Cookie, Depends, FastAPI, HTTPException, Response
from fastapi.middleware.cors import CORSMiddleware
from models import Base, Project, Session, engine

SESSION = secrets.token_hex()


def require_session(session: Optional[str] = Cookie(None)):
    if session != SESSION:
        raise HTTPException(401)


app = FastAPI()
app.include_router(api.router, prefix="/api", dependencies=[Depends(require_session)])
app.include_router(feeds.router, prefix="/api", dependencies=[Depends(require_session)])
# The page is on another port. As on most servers, nobody has thought of Idempotency-Key.
app.add_middleware(
    CORSMiddleware,
    allow_origin_regex=r"http://127\.0\.0\.1:\d+",
    allow_credentials=True,
    allow_methods=["*"],
    expose_headers=["Date"],
)


@app.post("/login")
def sign_in(response: Response, username: str = Body(), password: str = Body()):
    if (username, password) != ("tester", "secret"):
        raise HTTPException(401)
    response.set_cookie("session", SESSION, httponly=True)


Base.metadata.create_all(engine)
with Session.begin() as db:
    for name in os.environ["PROJECTS"].split(","):
        db.add(Project(name=name, updated_at=datetime(2020, 1, 1)))

listener = socket.create_server(("127.0.0.1", 0))
print(f"Listening on http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
uvicorn.Server(uvicorn.Config(app, log_level="warning")).run(sockets=[listener])
