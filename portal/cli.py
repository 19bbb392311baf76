"""`building-registry`: Django's command line, with a data folder and errors in a sentence."""

import argparse
import io
import os
import sys

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, load_command_class
from django.db import OperationalError

from portal.stack.folder import DEFAULT_DEMO_FOLDER


def main() -> None:
    # The settings depend on the folder, so it is taken out before Django reads the arguments.
    parser = argparse.ArgumentParser("building-registry", add_help=False, allow_abbrev=False)
    parser.add_argument("--data-dir")
    known, arguments = parser.parse_known_args()
    if known.data_dir:
        os.environ["REGISTRY_DATA_DIR"] = known.data_dir
    if arguments[:1] == ["demo"]:
        os.environ.setdefault("REGISTRY_DATA_DIR", DEFAULT_DEMO_FOLDER)
    os.environ["REGISTRY_DEMO"] = str(arguments[:1] == ["demo"])
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every terminal has Λ or ē

    try:
        if arguments[:1] == ["solve"]:
            # It uses none of the apps, and loading them takes longer than most solutions do.
            load_command_class("portal", "solve").run_from_argv([sys.argv[0], *arguments])
        else:
            execute_from_command_line([sys.argv[0], *arguments])
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except OperationalError as error:
        cause = str(error).splitlines()[0]
        if os.environ.get("DATABASE_URL"):
            sys.exit(f"The database at DATABASE_URL cannot be used: {cause}")
        sys.exit(
            f"The database cannot be reached. Is `serve` running on this --data-dir? ({cause})"
        )
