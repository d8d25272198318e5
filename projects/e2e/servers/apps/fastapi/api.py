"""Projects and their tasks, as FastAPI's tutorial would have them."""

from datetime import datetime
from typing import Optional

from fastapi import APIRouter, Depends, HTTPException
from models import Project, Task, database
from pydantic import BaseModel

PAGE_SIZE = 2

router = APIRouter()


class ProjectChanges(BaseModel):
    name: Optional[str] = None
    notes: Optional[str] = None


class NewProject(BaseModel):
    id: Optional[int] = None
    name: str
    notes: str = ""
    client_key: Optional[str] = None


class NewTask(BaseModel):
    title: str
    client_key: Optional[str] = None


def find_project(id: int, db=Depends(database)):
    project = db.get(Project, id)
    if not project:
        raise HTTPException(404)
    return project


def save(db, row, fields):
    for name, value in fields.items():
        setattr(row, name, value)
    db.add(row)
    db.commit()
    db.refresh(row)
    return row


@router.get("/projects")
def list_projects(
    skip: int = 0,
    client_key: Optional[str] = None,
    updated_after: Optional[datetime] = None,
    db=Depends(database),
):
    projects = db.query(Project).order_by(Project.id)
    if client_key:
        projects = projects.filter_by(client_key=client_key)
    if updated_after:
        projects = projects.filter(Project.updated_at >= updated_after)
    return projects.offset(skip).limit(PAGE_SIZE).all()


@router.get("/summaries")
def list_summaries(db=Depends(database)):
    return [{"id": project.id, "name": project.name} for project in db.query(Project)]


@router.post("/projects", status_code=201)
def create_project(body: NewProject, db=Depends(database)):
    # An id that is taken raises, and that 500 is made outside the CORS middleware.
    return save(db, Project(), body.dict())


@router.get("/projects/{id}")
def read_project(project=Depends(find_project)):
    return project


@router.put("/projects/{id}")
def replace_project(body: NewProject, project=Depends(find_project), db=Depends(database)):
    return save(db, project, body.dict(include={"name", "notes"}))


@router.patch("/projects/{id}")
def edit_project(body: ProjectChanges, project=Depends(find_project), db=Depends(database)):
    return save(db, project, body.dict(exclude_unset=True))


@router.delete("/projects/{id}")
def delete_project(project=Depends(find_project), db=Depends(database)):
    db.delete(project)
    db.commit()
    return {"ok": True}


@router.get("/projects/{id}/tasks")
def list_tasks(project=Depends(find_project), db=Depends(database)):
    return db.query(Task).filter_by(project_id=project.id).all()


@router.post("/projects/{id}/tasks", status_code=201)
def create_task(body: NewTask, project=Depends(find_project), db=Depends(database)):
    return save(db, Task(project_id=project.id), body.dict())
