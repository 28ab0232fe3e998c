"""What Icarus lacks, such as `inside`, is written twice: for kavy, and in plainer words for it."""

import re

INNERMOST = re.compile("«([^«»¦]*)¦([^«»¦]*)»")


def either(for_kavy, for_icarus):
    return f"«{for_kavy}¦{for_icarus}»"


def spell(text, for_icarus):
    while "«" in text:
        text = INNERMOST.sub(lambda found: found[2 if for_icarus else 1], text)
    return text
