"""Question banks, which a platform imports, and then poses and marks by itself.

The file's ending says which platform it is for.
"""

import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from html import escape
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..course.draws import stable_hash
from ..errors import InputError
from ..files.reading import MEGABYTE, read_bytes
from ..files.records import VERSION, require_version
from ..files.writing import require_replaceable, require_writable
from ..render.html import element, prose
from ..render.panels import Drawing
from ..render.phrases import printable
from ..render.svg import diagram
from .bank_variants import Pools, Response, Variant
from .handins import zips

LARGEST_MEGABYTES = 100
OPENING = '<?xml version="1.0" encoding="UTF-8"?>\n<!-- antiquiz bank {version} -->\n'
MARK = re.compile(r"<\?xml [^>]*>\n<!-- antiquiz bank (?P<version>\d{1,9}) -->\n")


@dataclass(frozen=True)
class Platform:
    name: str
    content: Callable[[str, Pools], bytes]
    next_step: str


def platform_for(path: Path) -> Platform:
    """Refuses a path that cannot be written, or at which something would be lost."""
    if path.suffix.lower() not in (".xml", ".zip"):
        raise InputError(f"{path} must end in .xml for Moodle, or in .zip for Canvas.")
    require_writable(path)
    require_replaceable(path, "a question bank of ours", _read_bank)
    if path.suffix.lower() == ".xml":
        next_step = (
            'Import it into the question bank as "Moodle XML format". '
            "Then give a quiz one random question from each of its categories."
        )
        return Platform("Moodle", moodle_xml, next_step)
    next_step = (
        'Import it as a "QTI .zip file", under Settings, Import Course Content. '
        "It holds a quiz that draws one variant of each question."
    )
    return Platform("Canvas", canvas_zip, next_step)


def _read_bank(path: Path) -> None:
    """Refuse what `document` did not write, or what has been cut short."""
    data = read_bytes(path, LARGEST_MEGABYTES)
    if path.suffix.lower() == ".zip":
        with zips.opened(io.BytesIO(data), zips.Allowance()) as members:
            manifests = [member for member in members if member.parts == (MANIFEST,)]
            data = manifests[0].read(LARGEST_MEGABYTES * MEGABYTE) if manifests else b""
    mark = MARK.match(data.decode(errors="replace"))
    if not mark:
        raise InputError("does not start as our banks do.")
    require_version(int(mark["version"]))
    try:
        ElementTree.fromstring(data)
    except ElementTree.ParseError:
        raise InputError("is not whole.") from None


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


# Moodle XML: a category for each question, with its variants inside

PICTURE_STYLE = "display: block; width: 18em; max-width: 100%; overflow: visible; background: #fff"


def moodle_xml(code: str, pools: Pools) -> bytes:
    quiz = node("quiz")
    for title, variants in pools.items():
        path = f"$course$/top/{code}/{title.replace('/', '//')}"  # one slash starts a subcategory
        quiz.append(node("question", node("category", node("text", path)), type="category"))
        for number, variant in enumerate(variants, 1):
            quiz.append(_question(f"{title} ({number})", variant))
    return document(quiz)


def _question(name: str, variant: Variant) -> Element:
    question = node(
        "question",
        node("name", node("text", name)),
        _html("questiontext", variant.html(partial(diagram, style=PICTURE_STYLE))),
        _html("generalfeedback", variant.solution),
        node("defaultgrade", "1"),
        type="multichoice" if variant.is_choice else "numerical",
    )
    question.extend(_choices(variant) if variant.is_choice else _numbers(variant))
    return question


def _choices(variant: Variant) -> list[Element]:
    parts = [node("single", "true"), node("shuffleanswers", "true")]
    for choice in variant.responses:
        reply = "" if choice.right else choice.reply or variant.otherwise
        parts.append(_answer(prose(choice.text), choice.right, reply))
    return parts


def _numbers(variant: Variant) -> list[Element]:
    answers = []
    for number in variant.responses:
        answer = _answer(number.text, number.right, number.reply)
        answer.append(node("tolerance", f"{number.within:f}"))
        answers.append(answer)
    return [*answers, _answer("*", False, variant.otherwise)]  # any other number


def _answer(text: str, right: bool, reply: str) -> Element:
    percent = "100" if right else "0"
    return node("answer", node("text", text), _html("feedback", reply), fraction=percent)


def _html(tag: str, html: str) -> Element:
    return node(tag, node("text", html), format="html")


# A QTI 1.2 package, laid out as Canvas exports one: a quiz with a group for each question

MANIFEST = "imsmanifest.xml"
QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
PACKAGE = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
CANVAS = "http://canvas.instructure.com/xsd/cccv1p0"
SETTINGS_TYPE = "associatedcontent/imscc_xmlv1p1/learning-application-resource"
SVG_FILE = '<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" '
FIELD = "response1"


def canvas_zip(code: str, pools: Pools) -> bytes:
    pictures: dict[str, bytes] = {}

    def picture_html(drawing: Drawing) -> str:
        """Canvas strips SVG from a question's text, so each picture is a file."""
        svg = printable(diagram(drawing, "background: #fff")).replace("<svg ", SVG_FILE)
        path = f"images/{stable_hash(svg):016x}.svg"
        pictures[path] = svg.encode()
        return f'<p><img src="{path}" alt="{escape(drawing.words)}" width="290"></p>'

    # Canvas takes an identifier that it has seen before for the same quiz or question.
    ident = f"quiz{stable_hash(code, *pools):016x}"
    groups = node("section", ident="root_section")
    for place, (title, variants) in enumerate(pools.items(), 1):
        group = node("section", _draw_one(), ident=f"{ident}_{place}", title=title)
        for number, variant in enumerate(variants, 1):
            group.append(_item(f"{ident}_{place}_{number}", title, variant, picture_html))
        groups.append(group)
    quiz = node("questestinterop", node("assessment", groups, ident=ident, title=code), xmlns=QTI)

    files = {
        MANIFEST: document(_manifest(ident, list(pictures))),
        f"{ident}/{ident}.xml": document(quiz),
        f"{ident}/assessment_meta.xml": document(_settings(ident, code, len(pools))),
    }
    return zips.packed(files | pictures)


def _manifest(ident: str, pictures: list[str]) -> Element:
    questions = node("file", href=f"{ident}/{ident}.xml")
    quiz = node("resource", questions, identifier=ident, type="imsqti_xmlv1p2")
    quiz.append(node("dependency", identifierref=f"{ident}_settings"))
    settings = _resource(f"{ident}_settings", SETTINGS_TYPE, f"{ident}/assessment_meta.xml")
    resources = node("resources", quiz, settings)
    for number, path in enumerate(pictures, 1):
        resources.append(_resource(f"{ident}_picture{number}", "webcontent", path))
    parts = [node("organizations"), resources]
    return node("manifest", *parts, identifier=f"{ident}_manifest", xmlns=PACKAGE)


def _resource(ident: str, kind: str, path: str) -> Element:
    return node("resource", node("file", href=path), identifier=ident, type=kind, href=path)


def _settings(ident: str, title: str, points: int) -> Element:
    return node(
        "quiz",
        node("title", title),
        node("quiz_type", "assignment"),
        node("points_possible", str(points)),
        node("shuffle_answers", "true"),
        identifier=ident,
        xmlns=CANVAS,
    )


def _draw_one() -> Element:
    points = node("selection_extension", node("points_per_item", "1"))
    return node("selection_ordering", node("selection", node("selection_number", "1"), points))


def _item(
    ident: str, title: str, variant: Variant, picture_html: Callable[[Drawing], str]
) -> Element:
    kind = "multiple_choice_question" if variant.is_choice else "numerical_question"
    metadata = node("qtimetadata", _field("question_type", kind), _field("points_possible", "1"))
    question = _material(element("div", variant.html(picture_html)))
    return node(
        "item",
        node("itemmetadata", metadata),
        node("presentation", question, _answer_field(variant)),
        _marking(variant),
        node("itemfeedback", node("flow_mat", _material(_feedback(variant))), ident="general_fb"),
        ident=ident,
        title=title,
    )


def _field(label: str, entry: str) -> Element:
    return node("qtimetadatafield", node("fieldlabel", label), node("fieldentry", entry))


def _material(html: str) -> Element:
    return node("material", node("mattext", html, texttype="text/html"))


def _answer_field(variant: Variant) -> Element:
    if not variant.is_choice:
        blank = node("render_fib", node("response_label", ident="answer1"), fibtype="Decimal")
        return node("response_str", blank, ident=FIELD, rcardinality="Single")
    choices = node("render_choice")
    for number, choice in enumerate(variant.responses, 1):
        choices.append(node("response_label", _material(prose(choice.text)), ident=str(number)))
    return node("response_lid", choices, ident=FIELD, rcardinality="Single")


def _marking(variant: Variant) -> Element:
    """Only right answers are listed, since Canvas gives full marks to every listed number."""
    score = node("decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    feedback = node("displayfeedback", feedbacktype="Response", linkrefid="general_fb")
    always = node("respcondition", node("conditionvar", node("other")), feedback, continue_="Yes")
    marking = node("resprocessing", node("outcomes", score), always)
    for number, response in enumerate(variant.responses, 1):
        if response.right:
            chosen = node("varequal", str(number), respident=FIELD)
            condition = node("conditionvar", chosen if variant.is_choice else _near(response))
            full_marks = node("setvar", "100", action="Set", varname="SCORE")
            marking.append(node("respcondition", condition, full_marks, continue_="No"))
    return marking


def _near(number: Response) -> Element:
    value = Decimal(number.text)
    low = node("vargte", f"{value - number.within:f}", respident=FIELD)
    high = node("varlte", f"{value + number.within:f}", respident=FIELD)
    return node("or", node("varequal", number.text, respident=FIELD), node("and", low, high))


def _feedback(variant: Variant) -> str:
    """The solution, and the reply to each foreseen mistake."""
    mistakes: dict[str, str] = {}
    for response in variant.responses:
        if response.reply:
            mistakes.setdefault(response.reply, prose(response.text))  # an angle's first spelling
    html = variant.solution
    for reply, answer in mistakes.items():
        html += element("p", f"<strong>If you answered {answer}:</strong> {reply}")
    return html
