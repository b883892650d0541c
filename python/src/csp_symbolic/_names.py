"""The names that csp knows the user's symbols and functions by."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import TypeAlias

import sympy
from sympy.core.function import AppliedUndef, UndefinedFunction

# A symbol, an indexed symbol, a variable such as x(t), or an undefined function such as f.
Named: TypeAlias = sympy.Expr | UndefinedFunction

TIME = "t"
SMALL = "eps"
SPELLINGS_OF_SMALL = ("eps", "epsilon", "varepsilon")

# What a model file would read as a keyword or a built-in function, in any case.
_KEYWORD = re.compile(
    "name|latex|slow|fast|small|parameters|assume|values|let|function|critical|over"
    "|(a|ar|arc)?(sin|cos|tan|sec|csc|cot)h?|exp|ln|log(_?(2|10))?|sqrt|abs|sign|sgn|min|max"
    "|step|unitstep|heav|heaviside|heavisidetheta",
    re.IGNORECASE,
)
_RESERVED = {TIME, "dt", "pi", "Pi", *SPELLINGS_OF_SMALL}
_PLAIN = re.compile("[A-Za-z][A-Za-z0-9_]*")

# A part of what a `latex` line admits. A symbol that looks otherwise is shown under its plain name.
_GREEK = (
    r"\\(alpha|beta|[gG]amma|[dD]elta|(var)?epsilon|zeta|eta|(var)?theta|Theta|iota|kappa|[lL]ambda|mu|nu|[xX]i|[pP]i"
    r"|(var)?rho|[sS]igma|tau|(var)?phi|Phi|chi|[pP]si|[oO]mega|ell|infty)(?![A-Za-z])"
)
_LETTERS = rf"([A-Za-z0-9+*, -]|{_GREEK})+"
_WORD = rf"({_LETTERS}|\\(bar|hat|tilde|mathrm)\{{{_LETTERS}\}})"
_SCRIPT = rf"(\{{{_WORD}\}}|[A-Za-z0-9*+-])"
_SAFE_LATEX = re.compile(rf"{_WORD}(\^{_SCRIPT})?(_{_SCRIPT})?|{_WORD}_{_SCRIPT}\^{_SCRIPT}")
_LONGEST_LATEX = 200


def own_name(thing: Named) -> str:
    return str(thing.name)


def spelling(name: str) -> str:
    """The nearest that a model file can come to a name, such as kappa for κ and k_m1 for k_{-1}."""
    if _PLAIN.fullmatch(name):
        return name
    text = "".join(_spelt(character) for character in unicodedata.normalize("NFKD", name))
    text = re.sub(r"[\\{}\])]", "", text).replace("-", "m").replace("+", "p").replace("'", "_prime")
    text = re.sub("[^A-Za-z0-9]+", "_", text).strip("_")
    return text if _PLAIN.fullmatch(text) else "x" + text


def _spelt(character: str) -> str:
    if character.isascii():
        return character
    if character == "\N{MINUS SIGN}":
        return "-"
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if greek is None:
        return ""
    letter = greek[2].lower().replace("lamda", "lambda")
    return letter.capitalize() if greek[1] == "CAPITAL" else letter


def is_named(thing: object) -> bool:
    return isinstance(thing, (sympy.Symbol, sympy.Indexed, AppliedUndef, UndefinedFunction))


class Names:
    """Gives each of the user's symbols a name of its own that means nothing else to csp."""

    def __init__(self, things: Iterable[Named] | None = None) -> None:
        """`things` are all that SymPy equations hold. Beside a model's text there are none, and a symbol in an
        option stands for the name that it is spelt as."""
        self._is_for_text = things is None
        things = list(things or [])
        self._claimed = {own_name(thing) for thing in things}
        self._function_stems = tuple(
            spelling(own_name(thing)) + "_" for thing in things if isinstance(thing, UndefinedFunction)
        )
        self._names: dict[Named, str] = {}
        self.things: dict[str, Named] = {}

    def fix(self, thing: Named, name: str) -> None:
        self._names[thing] = name
        self.things[name] = thing

    def of(self, thing: Named) -> str:
        """Its name, which is chosen when it is first asked for."""
        if thing not in self._names:
            self.fix(thing, self._choose(thing))
        return self._names[thing]

    def referred_to(self, thing: Named | str) -> str:
        """The name of something that the model already has. It may be given by its own name alone."""
        if thing in self._names:
            return self._names[thing]
        wanted = thing if isinstance(thing, str) else own_name(thing)
        for known, name in self._names.items():
            if own_name(known) == wanted:
                return name
        return wanted if isinstance(thing, str) else spelling(wanted)

    def new_symbol(self, name: str) -> sympy.Symbol:
        """A symbol for a name that csp made up, which is equal to none of the user's."""
        return sympy.Dummy(name) if name in self._claimed else sympy.Symbol(name)

    def latex_lines(self) -> list[str]:
        """Lines that give each renamed symbol its own look back, unless another symbol has that look too."""
        looks = {name: sympy.latex(sympy.Symbol(own_name(thing))) for thing, name in self._names.items()}
        counts = Counter(looks.values())
        lines = []
        for name, look in looks.items():
            is_renamed = name != own_name(self.things[name])
            if is_renamed and counts[look] == 1 and len(look) <= _LONGEST_LATEX and _SAFE_LATEX.fullmatch(look):
                lines.append(f"latex {name} = {look}")
        return lines

    def _choose(self, thing: Named) -> str:
        own = own_name(thing)
        stem = spelling(own)
        if self._is_for_text:
            return SMALL if stem in SPELLINGS_OF_SMALL else stem

        # SymPy's users write lamda, since lambda is a keyword of Python.
        stem = re.sub("^([lL])amda(?![A-Za-z])", r"\1ambda", stem)
        if isinstance(thing, UndefinedFunction) and stem.startswith(self._function_stems):
            # Beside a function f, f_x would be its derivative.
            stem = stem.replace("_", "")

        name = stem
        number = 0
        while self._is_taken(name) or (name != own and name in self._claimed):
            number += 1
            name = f"{stem}{number}"
        return name

    def _is_taken(self, name: str) -> bool:
        return name in self.things or name in _RESERVED or _KEYWORD.fullmatch(name) is not None
