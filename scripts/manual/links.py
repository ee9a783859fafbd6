"""Finds the links of a page that lead nowhere. Links to other sites are not followed, since CI has no network."""
from urllib.parse import unquote, urlsplit

from pages import ROOT, SHIPPED, Page


def fault_of(page: Page, link: str) -> str | None:
    parts = urlsplit(link)
    if parts.scheme:
        return None
    target = (page.path.parent / unquote(parts.path)).resolve() if parts.path else page.path
    if not target.is_file():
        return "leads to no file"
    if page.path.is_relative_to(ROOT) and not any(target.is_relative_to(ROOT / name) for name in SHIPPED):
        return "leads to a file that is not installed with the manual"
    if parts.fragment and unquote(parts.fragment) not in Page(target).anchors():
        return "leads to no heading"
    return None


def check_links(page: Page) -> list[str]:
    return [f"{page.place(line)}: the link {link} {fault}."
            for line, link in page.links() if (fault := fault_of(page, link))]
