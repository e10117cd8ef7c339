"""Students' names: how they are shown, when two are the same, and what files they get."""

import re
import sys
import unicodedata

from ..errors import InputError

LONGEST = 100
LOOK_ALIKES = str.maketrans({"’": "'", "‘": "'", "ʼ": "'", "´": "'", "‐": "-", "‑": "-", "–": "-"})


def clean_name(text: str) -> str:
    """Single spaces and no invisible marks. "Curie, Marie" becomes "Marie Curie"."""
    visible = "".join(c for c in text if unicodedata.category(c) != "Cf" or c in "\u200c\u200d")
    name = unicodedata.normalize("NFC", " ".join(visible.split()))
    if not 0 < len(name) <= LONGEST or any(unicodedata.category(c) in ("Cc", "Cs") for c in name):
        raise InputError(f"{name!r:.50} is not a name. Use 1 to {LONGEST} printable characters.")
    last, _, first = (part.strip() for part in name.partition(","))
    wordy = all(
        unicodedata.category(c)[0] in "LM" or c in " .'-"
        for c in (first + last).translate(LOOK_ALIKES)
    )
    suffix = re.fullmatch(r"(?i)(jr|sr|ii|iii|iv)\.?", first)
    return f"{first} {last}" if first and last and wordy and not suffix else name


def name_key(name: str) -> str:
    """The same whatever the case, spacing or Unicode form. Questions follow from it, so it can never change."""
    folded = (
        unicodedata.normalize("NFKD", clean_name(name).translate(LOOK_ALIKES)).upper().casefold()
    )
    key = unicodedata.normalize("NFKD", folded).replace("i\u0307", "i")
    return re.sub(r"[\s\u200c\u200d]", "", key)


def file_stem(name: str) -> str:
    """Letters, digits and hyphens only, and short enough for any file system."""
    if sys.getfilesystemencoding() != "utf-8":
        name = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in name.casefold())
    return "-".join(kept.split())[:40].strip("-") or "student"
