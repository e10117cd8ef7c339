"""A QTI 1.2 package, laid out as Canvas exports one: a quiz with a group for each question."""

import io
import zipfile
from collections.abc import Callable
from decimal import Decimal
from html import escape
from xml.etree.ElementTree import Element

from ...course.draws import stable_hash
from ...render.html import element, prose
from ...render.panels import Drawing
from ...render.phrases import printable
from ...render.svg import diagram
from .markup import document, node
from .variants import Pools, Response, Variant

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
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, data in (files | pictures).items():
            archive.writestr(path, data)
    return packed.getvalue()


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
