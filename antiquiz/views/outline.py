"""Where a learner is among the steps of a lesson."""

from collections.abc import Sequence

from rich.text import Text

from ..render.panels import FAINT, GOOD


def outline(titles: Sequence[str], done: Sequence[bool], here: int | None = None) -> Text:
    """A line for each step, with ✓ if it is done and ▶ for the step that is open."""
    lines = []
    for index, title in enumerate(titles):
        if index == here:
            lines.append(Text.assemble((f"▶ {title}", "bold blue")))
        elif done[index]:
            lines.append(Text.assemble(("✓ ", GOOD), title))
        else:
            lines.append(Text.assemble((f"· {title}", FAINT)))
    return Text("\n").join(lines)


def dots(done: Sequence[bool], here: int) -> str:
    """The same in one character for each step."""
    signs = ["●" if is_done else "○" for is_done in done]
    signs[here] = "◆"
    return "".join(signs)
