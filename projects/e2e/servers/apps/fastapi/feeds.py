"""The changes to projects: by delta link, by sync token, and as server-sent events.

The first two have the shapes that Microsoft Graph and Google Calendar document.
"""

import asyncio
import json
from typing import Optional

from api import PAGE_SIZE
from fastapi import APIRouter, Depends, HTTPException, Query, Request
from fastapi.encoders import jsonable_encoder
from fastapi.responses import StreamingResponse
from models import Change, Project, Session, database
from sqlalchemy import func

router = APIRouter()

oldest_valid_position = 0


def latest_position(db):
    return db.query(func.max(Change.id)).scalar()


def changes_after(db, position):
    """Each change as (position, id, project). The project is None once it is deleted."""
    changes = db.query(Change).filter(Change.id > position).order_by(Change.id)
    return [(each.id, each.project_id, db.get(Project, each.project_id)) for each in changes]


def read_page(db, since, page_token, tombstone):
    """Gives the rows, then either the next page's token or the position to go on from."""
    if since is not None and since < oldest_valid_position:
        raise HTTPException(410, "The token has expired.")
    if since is None:
        return read_projects(db, page_token)

    changes = changes_after(db, int(page_token or since))
    rows = [project or tombstone(id) for _, id, project in changes[:PAGE_SIZE]]
    if len(changes) > PAGE_SIZE:
        return rows, str(changes[PAGE_SIZE - 1][0]), None
    return rows, None, latest_position(db)


def read_projects(db, page_token):
    # The token keeps the position of the first page, so that what changes meanwhile comes next time.
    start, last_id = map(int, page_token.split("-")) if page_token else (latest_position(db), 0)
    projects = db.query(Project).filter(Project.id > last_id).order_by(Project.id).all()
    if len(projects) > PAGE_SIZE:
        return projects[:PAGE_SIZE], f"{start}-{projects[PAGE_SIZE - 1].id}", None
    return projects, None, start


@router.get("/delta")
def by_delta_link(
    request: Request,
    since: Optional[int] = Query(None, alias="$deltatoken"),
    page_token: Optional[str] = Query(None, alias="$skiptoken"),
    db=Depends(database),
):
    def tombstone(id):
        return {"id": id, "@removed": {"reason": "deleted"}}

    rows, next_token, position = read_page(db, since, page_token, tombstone)
    if next_token:
        link = request.url.include_query_params(**{"$skiptoken": next_token})
        return {"value": rows, "@odata.nextLink": str(link)}
    link = request.url.replace_query_params(**{"$deltatoken": position})
    return {"value": rows, "@odata.deltaLink": str(link)}


@router.get("/sync")
def by_sync_token(
    syncToken: Optional[int] = None, pageToken: Optional[str] = None, db=Depends(database)
):
    def tombstone(id):
        return {"id": id, "status": "cancelled"}

    rows, next_token, position = read_page(db, syncToken, pageToken, tombstone)
    if next_token:
        return {"items": rows, "nextPageToken": next_token}
    return {"items": rows, "nextSyncToken": str(position)}


@router.post("/expire-tokens", status_code=204)
def expire_tokens(db=Depends(database)):
    global oldest_valid_position
    oldest_valid_position = latest_position(db)


@router.get("/events")
def as_events(db=Depends(database)):
    return StreamingResponse(events_after(latest_position(db)), media_type="text/event-stream")


async def events_after(position):
    yield ": open\n\n"
    while True:
        with Session() as db:
            changes = changes_after(db, position)
        for position, id, project in changes:
            push = {"rows": [project]} if project else {"removedIds": [id]}
            yield f"data: {json.dumps(jsonable_encoder(push))}\n\n"
        await asyncio.sleep(0.05)
