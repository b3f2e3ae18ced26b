"""A report as one HTML page that needs no other file and no network."""

from base64 import b64encode

from jinja2 import Environment, PackageLoader, StrictUndefined


def render(template: str, **values: object) -> str:
    """`template` is a path under `simulations`, and extends `reporting/page.html`."""
    pages = Environment(
        loader=PackageLoader("simulations", "."), autoescape=True, undefined=StrictUndefined
    )
    pages.filters["data_url"] = _data_url
    return pages.get_template(template).render(values)


def _data_url(svg: str) -> str:
    return f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"
