from django.urls import include, path
from rest_framework import routers, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.response import Response
from rest_framework.validators import UniqueValidator

from .models import Photo, Project, Task


class ProjectSerializer(serializers.ModelSerializer):
    id = serializers.IntegerField(required=False, validators=[UniqueValidator(Project.objects)])

    class Meta:
        model = Project
        fields = ["id", "name", "notes", "client_key", "updated_at"]


class TaskSerializer(serializers.HyperlinkedModelSerializer):
    class Meta:
        model = Task
        fields = ["id", "project", "title", "client_key"]


class PhotoSerializer(serializers.ModelSerializer):
    class Meta:
        model = Photo
        fields = ["id", "caption", "file"]


class ProjectViewSet(viewsets.ModelViewSet):
    queryset = Project.objects.all()
    serializer_class = ProjectSerializer
    filterset_fields = {"client_key": ["exact"], "updated_at": ["gte"]}

    @action(detail=True, methods=["post"])
    def photos(self, request, pk):
        serializer = PhotoSerializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        serializer.save(project=self.get_object())
        return Response(serializer.data, status=status.HTTP_201_CREATED)


class TaskViewSet(viewsets.ModelViewSet):
    queryset = Task.objects.all()
    serializer_class = TaskSerializer
    filterset_fields = ["project", "client_key"]


router = routers.DefaultRouter()
router.register("projects", ProjectViewSet)
router.register("tasks", TaskViewSet)

urlpatterns = [
    path("api/", include(router.urls)),
    path("accounts/", include("django.contrib.auth.urls")),
]
