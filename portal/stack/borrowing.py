"""The data folder's database for the length of one command, whether or not `serve` is running."""

import fcntl
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from django.conf import settings
from django.core.management import call_command
from django.db import connection

from portal.stack.claims import FolderInUse, claim_folder
from portal.stack.postgres import embedded_postgres
from portal.stack.processes import StackError


@contextmanager
def running_database(tell: Callable[[str], object]) -> Iterator[None]:
    folder = settings.DATA_FOLDER
    with ExitStack() as held:
        if not settings.DATABASE_URL:
            try:
                folder.path.mkdir(mode=0o700, parents=True, exist_ok=True)
                turn = held.enter_context((folder.path / "command-lock").open("w"))
            except OSError as error:
                raise StackError(
                    f"The data folder {folder.path} cannot be used: {error.strerror}."
                ) from error
            # Commands take turns, or the first to end would stop the server under the second.
            fcntl.flock(turn, fcntl.LOCK_EX)
            try:
                held.enter_context(claim_folder(folder))
            except FolderInUse:
                fcntl.flock(turn, fcntl.LOCK_UN)
            else:
                if not folder.cluster.exists():
                    tell(f"Making a new registry in {folder.path}.")
                held.enter_context(embedded_postgres(folder))
                held.callback(connection.close)
                call_command("migrate", verbosity=0)
        yield
