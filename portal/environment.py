"""Reading the servers' addresses from the environment."""

import os
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from psycopg import ProgrammingError
from psycopg.conninfo import conninfo_to_dict


def url_from(variable: str, schemes: tuple[str, ...]) -> str:
    url = os.environ.get(variable, "")
    if url and not url.startswith(schemes):
        raise ImproperlyConfigured(f"{variable} must start with {' or '.join(schemes)}.")
    return url


def database_settings(url: str) -> dict[str, Any]:
    """libpq reads the URL, so that it means here what it means to psql."""
    try:
        options = conninfo_to_dict(url)
    except ProgrammingError:
        # Its message would repeat the URL, password and all.
        raise ImproperlyConfigured("DATABASE_URL is not a valid PostgreSQL URL.") from None
    names = {
        "NAME": "dbname",
        "USER": "user",
        "PASSWORD": "password",
        "HOST": "host",
        "PORT": "port",
    }
    named = {setting: options.pop(option, "") for setting, option in names.items()}
    return {**named, "OPTIONS": {"connect_timeout": 10, **options}}
