"""Numbers in place of texts that come again and again."""

from collections.abc import Sequence

import numpy as np

from linkgap.model.network import Ints


class Codes(dict[str, int]):
    """Numbers each different text in the order in which it first comes. A known text costs one look-up."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        """The text of each code."""

    def __missing__(self, text: str) -> int:
        self[text] = code = len(self.texts)
        self.texts.append(text)
        return code

    def of(self, texts: Sequence[str]) -> Ints:
        return np.fromiter(map(self.__getitem__, texts), np.int64, len(texts))
