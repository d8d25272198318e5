import os
from datetime import datetime

from sqlalchemy import Column, DateTime, ForeignKey, Integer, String, create_engine, event
from sqlalchemy.orm import declarative_base, sessionmaker

engine = create_engine(
    f"sqlite:///{os.environ['DATA_DIR']}/db.sqlite3", connect_args={"check_same_thread": False}
)
Session = sessionmaker(engine, expire_on_commit=False)
Base = declarative_base()


class Project(Base):
    __tablename__ = "projects"
    __table_args__ = {"sqlite_autoincrement": True}
    id = Column(Integer, primary_key=True)
    name = Column(String, nullable=False)
    notes = Column(String, nullable=False, default="")
    client_key = Column(String)
    updated_at = Column(DateTime, default=datetime.utcnow, onupdate=datetime.utcnow)


class Task(Base):
    __tablename__ = "tasks"
    id = Column(Integer, primary_key=True)
    project_id = Column(ForeignKey("projects.id"), nullable=False)
    title = Column(String, nullable=False)
    client_key = Column(String)


class Change(Base):
    """Says that a project was made, edited or deleted. Its id is a position in the feeds."""

    __tablename__ = "changes"
    id = Column(Integer, primary_key=True)
    project_id = Column(Integer, nullable=False)


@event.listens_for(Project, "after_insert")
@event.listens_for(Project, "after_update")
@event.listens_for(Project, "after_delete")
def record_change(_mapper, connection, project):
    connection.execute(Change.__table__.insert().values(project_id=project.id))


def database():
    with Session() as session:
        yield session
