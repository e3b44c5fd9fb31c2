"""From the text of a formula to its steps, in the order in which they are worked out.

    sum      = product { ("+" | "-") product }
    product  = signed { ("*" | "/") signed }
    signed   = ("+" | "-") signed | power
    power    = operand [ "**" signed ]
    operand  = number | name | function "(" sum { "," sum } ")" | "(" sum ")"

So -a**2 is -(a**2), and a**b**c is a**(b**c).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache

from lithocube.rockphysics.attributes import ATTRIBUTES
from lithocube.rockphysics.formulas.tokens import Fault, FormulaError, Place, Token, tokens_of

OF_ONE_VALUE = ("sqrt", "log", "exp", "abs")
OF_SEVERAL_VALUES = ("min", "max")
FUNCTIONS = (*OF_ONE_VALUE, *OF_SEVERAL_VALUES)
NEGATE = "negate"
DEEPEST_NESTING = 50


@dataclass(frozen=True)
class Name:
    text: str
    place: Place = field(compare=False)


@dataclass(frozen=True)
class Operation:
    """It takes the last `operands` values, and leaves one in their place."""

    symbol: str
    operands: int


Step = float | Name | Operation


@lru_cache(maxsize=512)
def parse(name: str, expression: str) -> tuple[Step, ...]:
    """Raises FormulaError, which calls the formula `name`."""
    return _Parser(name, expression).whole()


class _Parser:
    def __init__(self, name: str, expression: str) -> None:
        self._name = name
        self._expression = expression
        self._tokens = tokens_of(name, expression)
        self._position = 0
        self._depth = 0
        self._steps: list[Step] = []

    def whole(self) -> tuple[Step, ...]:
        self._sum()
        if self._next.kind != "end":
            raise self._unexpected()
        return tuple(self._steps)

    @property
    def _next(self) -> Token:
        return self._tokens[self._position]

    def _take(self) -> Token:
        self._position += 1
        return self._tokens[self._position - 1]

    def _sum(self) -> None:
        self._left_to_right(self._product, ("+", "-"))

    def _product(self) -> None:
        self._left_to_right(self._signed, ("*", "/"))

    def _left_to_right(self, read_operand: Callable[[], None], symbols: tuple[str, str]) -> None:
        read_operand()
        while self._next.text in symbols:
            symbol = self._take().text
            read_operand()
            self._steps.append(Operation(symbol, 2))

    def _signed(self) -> None:
        """Every way of nesting passes through here."""
        if self._depth > DEEPEST_NESTING:
            problem = f"It is nested more than {DEEPEST_NESTING} deep."
            raise self._error(self._next, problem, "Split it into formulas.")
        self._depth += 1
        if self._next.text in ("+", "-"):
            sign = self._take().text
            self._signed()
            if sign == "-":
                self._steps.append(Operation(NEGATE, 1))
        else:
            self._power()
        self._depth -= 1

    def _power(self) -> None:
        self._operand()
        if self._next.text == "**":
            self._take()
            self._signed()
            self._steps.append(Operation("**", 2))

    def _operand(self) -> None:
        token = self._take()
        if token.kind == "number":
            self._number(token)
        elif token.kind == "quoted":
            self._steps.append(Name(token.text.strip('"'), token.place))
        elif token.kind == "name":
            self._name_or_call(token)
        elif token.text == "(":
            self._sum()
            self._close(token)
        else:
            where = "at the end" if token.kind == "end" else f"before '{token.text}'"
            raise self._error(token, f"A number or a name is missing {where}.")

    def _number(self, token: Token) -> None:
        number = float(token.text)
        if not math.isfinite(number):
            raise self._error(token, "This number is too large.")
        self._steps.append(number)

    def _name_or_call(self, token: Token) -> None:
        word = token.text.casefold()
        is_called = self._next.text == "("
        if is_called and word in FUNCTIONS:
            self._call(token, word)
        elif is_called:
            remedy = f"The functions are {', '.join(FUNCTIONS)}; log is the natural logarithm."
            raise self._error(token, f"'{token.text}' is not a function.", remedy)
        elif word in FUNCTIONS:
            raise self._error(token, f"'{token.text}' needs brackets.", f"Write {word}(...).")
        else:
            # Whoever types Vp means the attribute in m/s, not a file's VP in whatever unit.
            self._steps.append(Name(word if word in ATTRIBUTES else token.text, token.place))

    def _call(self, token: Token, function: str) -> None:
        bracket = self._take()
        self._sum()
        count = 1
        while self._next.text == ",":
            if function in OF_ONE_VALUE:
                raise self._error(self._next, f"{function} takes one value.")
            self._take()
            self._sum()
            self._steps.append(Operation(function, 2))
            count += 1
        self._close(bracket)
        if function in OF_ONE_VALUE:
            self._steps.append(Operation(function, 1))
        elif count == 1:
            remedy = f"It compares them at each sample, as in {function}(ip, 6)."
            raise self._error(token, f"{function} takes two or more values.", remedy)

    def _close(self, bracket: Token) -> None:
        if self._next.kind == "end":
            raise self._error(bracket, "This bracket is never closed.")
        if self._next.text != ")":
            raise self._unexpected()
        self._take()

    def _unexpected(self) -> FormulaError:
        """For the token after a whole value, if it is no operator."""
        token = self._next
        if token.text == ")":
            return self._error(token, "This bracket closes nothing.")
        if token.text == ",":
            return self._error(token, "This comma separates nothing.", "Use a point for decimals.")
        problem = f"An operator is missing before '{token.text}'."
        return self._error(token, problem, "Write * to multiply.")

    def _error(self, token: Token, problem: str, remedy: str = "") -> FormulaError:
        return FormulaError.of(Fault(self._name, self._expression, token.place, problem, remedy))
