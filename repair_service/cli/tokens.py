"""`skymend token`."""

import json
from typing import Annotated

import typer
from rich import box
from rich.table import Table

from repair_service.access.roles import Role
from repair_service.cli.options import JsonFlag
from repair_service.cli.serve import DatabaseUrl, database_at
from repair_service.cli.terminal import err, out

token = typer.Typer(help="Create, list and revoke access tokens.", no_args_is_help=True)

_NAME_HELP = "Recorded as the sender of its events."
Name = Annotated[str, typer.Argument(metavar="NAME", help=_NAME_HELP)]


@token.command()
def create(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help=_NAME_HELP)] = None,
    role: Annotated[Role, typer.Option(help="Each role includes those before it.")] = "viewer",
    db: DatabaseUrl = None,
    aircraft: Annotated[
        str | None, typer.Option(metavar="ID", help="Make this crew's link, with no NAME or role.")
    ] = None,
) -> None:
    """Print a new token. Only its hash is kept, so it cannot be shown again."""
    from repair_service.access import tokens

    aircraft = (aircraft or "").strip()
    if bool(aircraft) == (name is not None) or (aircraft and role != "viewer"):
        raise typer.BadParameter("give a NAME and its role, or else --aircraft alone")
    with database_at(db, create=True) as database, database.write() as connection:
        if name is None:
            secret = tokens.create_for_crew(connection, aircraft)
            what = f"The link of {aircraft} is the service's address, then /crew# and this token"
        else:
            secret = tokens.create(connection, name, role)
            what = f"The token of {name} ({role})"
    err.print(f"{what}, shown only this once:")
    print(secret)


@token.command("list")
def list_tokens(db: DatabaseUrl = None, as_json: JsonFlag = False) -> None:
    """Show each token's name and role."""
    from repair_service.access import tokens

    with database_at(db) as database, database.read() as connection:
        records = tokens.listed(connection)
    if as_json:
        print(json.dumps([record.model_dump(mode="json") for record in records]))
        return
    table = Table("Name", "Role", "Created (UTC)", "Revoked (UTC)", box=box.SIMPLE_HEAD)
    for record in records:
        times = (
            f"{at:%Y-%m-%d %H:%M}" if at else "" for at in (record.created_at, record.revoked_at)
        )
        table.add_row(record.name, "crew's link" if record.aircraft else record.role, *times)
    out.print(table)


@token.command()
def revoke(name: Name, db: DatabaseUrl = None) -> None:
    """Stop a token from working, and close its sockets."""
    from repair_service.access import tokens

    with database_at(db) as database, database.write() as connection:
        tokens.revoke(connection, name)
    print(f"Revoked the token of {name}.")
