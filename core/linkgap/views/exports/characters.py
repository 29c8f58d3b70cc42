"""Characters that XML cannot hold and a page cannot show."""

_STAND_INS = {
    **{code: 0x2400 + code for code in range(0x20) if chr(code) not in "\t\n"},
    **dict.fromkeys([*range(0xD800, 0xE000), 0xFFFE, 0xFFFF], 0xFFFD),
}


def visible(text: str) -> str:
    """Replace each control character with its Unicode picture, such as ␁, and each non-character with �."""
    return text if text.isprintable() else text.translate(_STAND_INS)
