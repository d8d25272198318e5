from django.db import models


class Project(models.Model):
    name = models.CharField(max_length=100)
    notes = models.TextField(blank=True)
    client_key = models.UUIDField(null=True)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        db_table = "projects"
        ordering = ["id"]


class Task(models.Model):
    project = models.ForeignKey(Project, on_delete=models.CASCADE)
    title = models.CharField(max_length=100)
    client_key = models.UUIDField(null=True)

    class Meta:
        db_table = "tasks"
        ordering = ["id"]


class Photo(models.Model):
    project = models.ForeignKey(Project, on_delete=models.CASCADE)
    caption = models.CharField(max_length=100)
    file = models.FileField()

    class Meta:
        db_table = "photos"
