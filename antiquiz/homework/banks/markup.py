"""XML in which text stays text, and the mark by which we know a bank of ours."""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ...errors import InputError
from ...files.records import VERSION, require_version
from ...render.phrases import printable

OPENING = '<?xml version="1.0" encoding="UTF-8"?>\n<!-- antiquiz bank {version} -->\n'
MARK = re.compile(r"<\?xml [^>]*>\n<!-- antiquiz bank (?P<version>\d{1,9}) -->\n")


def node(tag: str, *content: Element | str, **attributes: str) -> Element:
    """An element that holds a text, or other elements. Write continue_ for continue."""
    made = Element(tag, {name.rstrip("_"): value for name, value in attributes.items()})
    for part in content:
        if isinstance(part, str):
            made.text = part
        else:
            made.append(part)
    return made


def document(root: Element) -> bytes:
    ElementTree.indent(root)
    text = printable(ElementTree.tostring(root, encoding="unicode"))  # XML allows no control code
    return f"{OPENING.format(version=VERSION)}{text}\n".encode()


def require_ours(data: bytes) -> None:
    """Refuse what `document` did not write, or what has been cut short."""
    mark = MARK.match(data.decode(errors="replace"))
    if not mark:
        raise InputError("does not start as our banks do.")
    require_version(int(mark["version"]))
    try:
        ElementTree.fromstring(data)
    except ElementTree.ParseError:
        raise InputError("is not whole.") from None
