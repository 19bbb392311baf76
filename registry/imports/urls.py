from django.urls import path

from registry.imports import downloads, views

urlpatterns = [
    path("buildings/", views.upload_view("buildings"), name="import-buildings"),
    path("templates/<slug:name>.<slug:extension>", downloads.template, name="import-template"),
    path("<uuid:pk>/", views.import_page, name="import"),
    path("<uuid:pk>/columns/", views.choose_columns, name="import-columns"),
    path("<uuid:pk>/confirm/", views.confirm, name="confirm-import"),
    path("<uuid:pk>/stop/", views.stop, name="stop-import"),
    path("<uuid:pk>/rejected/", downloads.rejected_rows, name="rejected-rows"),
]
