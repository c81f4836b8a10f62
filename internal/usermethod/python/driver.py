"""Runs one method of a user's Python file on optstep's problems, and records its lines.

The parts, in order: names; the syntax tree; reading the file; analysing a function; choosing
and binding; instrumenting; recording; and the protocol, which process.go describes.
It needs Python 3.9, and imports NumPy only to hand over a vector.
"""
from __future__ import annotations

import ast
import builtins
import contextlib
import faulthandler
import importlib.machinery
import importlib.util
import io
import json
import math
import os
import random
import re
import struct
import sys
import threading
import time
import types
import warnings
from array import array
from typing import Any, Callable, Iterable, Iterator, NamedTuple, NoReturn, Optional, Union

FILENAME = "<script>"  # of the user's code, in a traceback
HOOKS = "_optstep_"  # the global through which instrumented code reaches its Run

MAX_LINES = 100_000  # in one iteration
MAX_PRINTED = 200_000  # characters in one iteration
KEPT_PRINTED = 300  # of those, for one line
MAX_MEMORY = 2 << 30
MAX_RUNS = 48  # that wait to go on, each on a thread
ITERATION_SECONDS = 30
LARGE_LIMIT = 100_000  # what a limit on iterations is set to

Function = Union[ast.FunctionDef, ast.Lambda]
Loop = Union[ast.While, ast.For]
Json = dict[str, Any]


class Refusal(Exception):
    """Why the file cannot be run."""

    def __init__(self, message: str, line: int = 0, hint: str = "") -> None:
        super().__init__(message)
        self.line, self.hint = line, hint


# ---- Names

# The functions of a problem. The order is that of the constants in problem.go.
FUNCTION_ROLES = ["f", "df", "d2f", "g", "residuals", "jacobian"]
PARTIALS = ["dfdx", "dfdy", "dfdz"]
VALUE_ROLES = ["tol", "digits", "limit", "x0", "a", "b", "interval"]

FUNCTION_NAMES = {
    "d2f": r"d(d|2)_?f.*|f_?(pp|2|sec.*|(double|prime|2)_?prime|prime_?2)|.*hess.*|h|hf|.*(second|2nd)_?(der|diff).*|.*der.*(seconde?|2)",
    "jacobian": r"j|jf|.*jac.*",
    "df": r"d_?(f|g|func|fun|fn|fct|fx|y|phi)(_?dx|_.*|1)?|(f|g)_?(p|d|1|dash)|.*(grad|deriv|nabla|prim).*|.*_(der|diff|d)|(der|diff)(_?f.*)?|gf",
    "residuals": r"r|res|resid.*",
    "g": r"g|gx|phi|g_?(func|fun|x)",
    "f": r"f|fx|fn|fun|fct|func|funct|function|fonction|fonc|funcion|funcao|f_?x|obj.*|cost.*|cout|loss.*|equation",
}
NOT_A_FORMULA = r".*(descen|step|method|update|search|plot|print|show|draw|affich|trace|norm|sign|abs|check|test).*"
TOLERANCE = r".*tol.*|eps.*|.*_eps(ilon)?|e|es|ε|prec.*|précision|accuracy|threshold|seuil|(max_?)?err(or|eur)?(_?max)?"
LIMIT = r"n|.*max.*(it|step|epoch).*|(it|n|k|i|step).*max.*|max_?[nki]|(n|nb|num|no)_?(of_)?(it|step|epoch).*|it(er(ation)?s?)?|epochs|steps"
# Other names for the parameters of the built-in methods.
PARAMETERS = {
    "alpha": r"alpha_?0?|α|step(_?(size|length))?|pas|eta|η|rho|lr|l(earn(ing)?)?_?rate|rate|gamma|tau|mu",
    "beta": r"beta|β|momentum|gamma|mu|rho|decay",
    "beta1": r"b(eta)?_?1",
    "beta2": r"b(eta)?_?2",
    "eps": r"eps(ilon)?",
}
SEARCH_PARAMETERS = {"c1": r"c_?1?|sigma", "beta": r"beta|rho|tau|shrink.*", "alpha": r"(alpha|t|s|step)_?(0|init)|alpha"}
METHOD_NAMES = {
    "bisection": r"bis+e[ck]|dicho|halv|biseccion",
    "false-position": r"fals|regula|fausse",
    "secant": r"s[eé][ck]ant",
    "newton": r"newton|raphson|tangent",
    "fixed-point": r"fix|picard|fijo",
    "golden": r"gold|dor[eé]e|gss|aurea",
    "gradient": r"grad|descen|steepest|^gd$",
    "gradient-armijo": r"armijo|backtrack",
    "gradient-optimal": r"optimal|exact",
    "conjugate-gradient": r"conj|^cg$|fletcher|polak",
    "momentum": r"moment|heavy|inerti",
    **{name: name[:5] for name in ["adam", "bfgs", "broyden", "halley", "steffensen", "fibonacci", "brent", "nesterov"]},
}
ROOT_FINDERS = ["bisection", "false-position", "secant", "newton", "halley", "steffensen", "broyden"]

COPIES = {"array", "asarray", "asfarray", "copy", "deepcopy", "float", "float64", "list", "tuple", "astype", "reshape",
          "flatten", "ravel", "atleast_1d", "tolist", "matrix", "squeeze"}
VECTOR_OPERATIONS = {"norm", "dot", "solve", "inv", "outer", "eye", "identity", "matmul", "lstsq", "inner", "vdot", "pinv",
                     "zeros_like", "allclose"}
PLOTTING = {"matplotlib", "mpl_toolkits", "pylab", "seaborn", "plotly", "IPython", "ipywidgets", "tkinter", "turtle"}
PLOT_CALLS = ("plot show figure subplot subplots title xlabel ylabel legend grid scatter contour contourf semilogx semilogy "
              "loglog axis axhline axvline xlim ylim savefig clf close pause text annotate colorbar plt").split()
NOT_PLAIN = {"input", "raw_input", "open", "exit", "quit", "exec", "system", "Popen", "remove", "unlink", "savetxt", "write"}


def matches(pattern: str, name: str) -> bool:
    return re.fullmatch(pattern, name.lower()) is not None


def function_role(name: str) -> str:
    """Says which function of a problem a name stands for, if any."""
    if partial := re.fullmatch(r"(?:d_?f_?d?|grad_?f?_?|partial_?|deriv_?|f_?)([yz])", name.lower()):
        return "dfd" + partial[1]
    if matches(NOT_A_FORMULA, name):
        return ""
    return next((role for role, pattern in FUNCTION_NAMES.items() if matches(pattern, name)), "")


def methods_like(name: str) -> list[str]:
    return [method for method, pattern in METHOD_NAMES.items() if re.search(pattern, name.lower())]


# ---- The syntax tree

def walk(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """Yields the nodes in the order of the text, without entering a def or a class."""
    for node in nodes:
        yield node
        if not isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            yield from walk(ast.iter_child_nodes(node))


def unique(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))


def body_of(function: Function) -> list[ast.AST]:
    return [function.body] if isinstance(function, ast.Lambda) else list(function.body)


def blocks_of(node: ast.AST) -> list[list[ast.stmt]]:
    parts = [node, *getattr(node, "handlers", []), *getattr(node, "cases", [])]
    return [block for part in parts for field in ("body", "orelse", "finalbody") if isinstance(block := getattr(part, field, None), list)]


def parameters(function: Function) -> list[str]:
    return [p.arg for p in function.args.posonlyargs + function.args.args + function.args.kwonlyargs]


def defaults(function: Function) -> dict[str, ast.expr]:
    a = function.args
    positional = zip(reversed(a.posonlyargs + a.args), reversed(a.defaults))
    return {p.arg: value for p, value in [*positional, *zip(a.kwonlyargs, a.kw_defaults)] if value is not None}


def arguments(call: ast.Call, function: Function) -> dict[str, ast.expr]:
    return {**dict(zip(parameters(function), call.args)), **{k.arg: k.value for k in call.keywords if k.arg}}


def calls(nodes: Iterable[ast.AST]) -> list[ast.Call]:
    return [node for node in walk(nodes) if isinstance(node, ast.Call)]


def name_of(node: Optional[ast.AST]) -> str:
    return node.id if isinstance(node, ast.Name) else ""


def last_name(call: ast.Call) -> str:
    """Gives norm for both norm(v) and np.linalg.norm(v)."""
    return call.func.attr if isinstance(call.func, ast.Attribute) else name_of(call.func)


def reads(*nodes: ast.AST) -> list[str]:
    found = [node.id for node in walk(nodes) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)]
    return unique(found + [name_of(node.target) for node in walk(nodes) if isinstance(node, ast.AugAssign) and name_of(node.target)])


def base(node: ast.AST) -> str:
    """Gives the variable that an expression copies, indexes or steps from: x for x.copy(), x[k] and x - t*g."""
    if isinstance(node, (ast.Subscript, ast.Starred)) or isinstance(node, ast.Attribute) and node.attr == "T":
        return base(node.value)
    if isinstance(node, ast.BinOp) and isinstance(node.op, (ast.Add, ast.Sub)):
        return base(node.left)
    if isinstance(node, ast.Call) and last_name(node) in COPIES:
        owner = node.func.value if isinstance(node.func, ast.Attribute) else None
        is_method = owner is not None and name_of(owner) not in ("np", "numpy", "copy")
        return base(owner) if owner and is_method else base(node.args[0]) if node.args else ""
    return name_of(node)


def entries(node: ast.expr) -> list[ast.expr]:
    """Gives the entries of [u, v] or np.array([u, v]), or else the expression itself."""
    if isinstance(node, ast.Call) and last_name(node) in COPIES and node.args and isinstance(node.args[0], (ast.List, ast.Tuple)):
        node = node.args[0]
    return list(node.elts) if isinstance(node, (ast.List, ast.Tuple)) else [node]


def assignments(node: ast.AST) -> list[tuple[ast.expr, ast.expr]]:
    """Lists what a statement assigns, as targets with their values. Appending counts."""
    def pair(target: ast.expr, value: ast.expr) -> list[tuple[ast.expr, ast.expr]]:
        if not isinstance(target, (ast.Tuple, ast.List)):
            return [(target, value)]
        values = entries(value) if len(entries(value)) == len(target.elts) else [value] * len(target.elts)
        return [one for t, v in zip(target.elts, values) for one in pair(t, v)]

    if isinstance(node, ast.Assign):
        return [one for target in node.targets for one in pair(target, node.value)]
    if isinstance(node, ast.AugAssign):
        return [(node.target, ast.BinOp(ast.Name(base(node.target), ast.Load()), node.op, node.value))]
    if isinstance(node, (ast.AnnAssign, ast.NamedExpr)) and node.value:
        return [(node.target, node.value)]
    if isinstance(node, ast.Expr) and isinstance(call := node.value, ast.Call) and last_name(call) == "append" and call.args:
        if isinstance(call.func, ast.Attribute) and name_of(call.func.value):
            return [(ast.Subscript(call.func.value, ast.Constant(-1), ast.Load()), call.args[0])]
    return []


def all_assignments(nodes: Iterable[ast.AST]) -> list[tuple[ast.expr, ast.expr]]:
    return [one for node in walk(nodes) for one in assignments(node)]


def writes(*nodes: ast.AST) -> list[str]:
    found: list[str] = []
    for node in walk(nodes):
        found += [base(target) for target, _ in assignments(node)]
        if isinstance(node, ast.For):
            found += [name_of(part) for part in ast.walk(node.target)]
        elif isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            found.append(node.name)
        elif isinstance(node, (ast.Import, ast.ImportFrom)):
            found += [alias.asname or alias.name.split(".")[0] for alias in node.names]
    return unique(filter(None, found))


def head(statement: ast.stmt) -> list[ast.AST]:
    """Gives the part of a statement that runs on its first line."""
    if isinstance(statement, (ast.If, ast.While)):
        return [statement.test]
    if isinstance(statement, ast.For):
        return [statement.iter]
    return [] if blocks_of(statement) else [statement]


def outermost_loops(block: list[ast.stmt]) -> list[Loop]:
    found: list[Loop] = []
    for statement in block:
        if isinstance(statement, (ast.While, ast.For)):
            found.append(statement)
        elif not isinstance(statement, (ast.FunctionDef, ast.ClassDef)):
            found += [loop for inner in blocks_of(statement) for loop in outermost_loops(inner)]
    return found


def has_loop(nodes: Iterable[ast.AST]) -> bool:
    return any(isinstance(node, (ast.While, ast.For)) for node in walk(nodes))


def formula_texts(function: ast.AST) -> list[str]:
    """Lists the variables whose text a function reads as a formula, as in eval(text) or eval("lambda x: " + text)."""
    def names(text: ast.expr) -> list[str]:
        if isinstance(text, ast.BinOp) and isinstance(text.op, ast.Add):
            return names(text.left) + names(text.right)
        if isinstance(text, ast.Call) and isinstance(text.func, ast.Attribute):
            return names(text.func.value)
        return [text.id] if isinstance(text, ast.Name) else []

    return [name for node in ast.walk(function) if isinstance(node, ast.Call) and last_name(node) in ("eval", "sympify", "parse_expr")
            for text in node.args[:1] for name in names(text)]


def statement_at(text: str, place: ast.AST) -> ast.stmt:
    statement = ast.parse(text).body[0]
    for node in ast.walk(statement):
        ast.copy_location(node, place)
    return statement


# ---- Reading the file

def parse_cell(text: str, first_line: int) -> list[ast.stmt]:
    padding = "\n" * (first_line - 1)
    try:
        return ast.parse(padding + text, FILENAME).body
    except SyntaxError:
        return ast.parse(padding + re.sub(r"(?m)^([ \t]*)[%!].*$", r"\1pass", text), FILENAME).body  # without magics


class Source:
    """The statements of a file, or of the cells of a notebook that parse."""

    def __init__(self, cells: list[Json], is_notebook: bool) -> None:
        self.top: list[ast.stmt] = []
        self.dropped: list[Refusal] = []  # cells that do not parse, and may hold a method
        for cell in cells:
            try:
                self.top += parse_cell(cell["text"], cell["line"])
            except (SyntaxError, ValueError) as error:
                refusal = Refusal(f"{type(error).__name__}: {getattr(error, 'msg', error)}", getattr(error, "lineno", 0) or 0)
                if not is_notebook:
                    raise refusal from None
                if re.search(r"(?m)^\s*(def|while|for) ", cell["text"]):
                    self.dropped.append(refusal)
        self.statements = list(self.flatten(self.top))
        self.functions = definitions(self.statements)
        self.imports = [s for s in self.statements if isinstance(s, (ast.Import, ast.ImportFrom))]
        self.imported = set(writes(*self.imports))
        self.values = {name_of(t): v for s in self.statements for t, v in assignments(s) if name_of(t)}
        self.uses_numpy = any(re.search("numpy|pylab|scipy", cell["text"]) for cell in cells)

    def flatten(self, block: list[ast.stmt]) -> Iterator[ast.stmt]:
        for statement in block:
            if isinstance(statement, ast.Try) or isinstance(statement, ast.If) and "__name__" in reads(statement.test):
                yield from self.flatten(statement.body)
            else:
                yield statement

    def is_plain(self, node: ast.AST, entered: tuple[str, ...] = ()) -> bool:
        """Reports that a statement runs no method, reads no input and writes no file."""
        for call in calls([node]):
            name = last_name(call)
            if name in NOT_PLAIN or name in entered:
                return False
            body = body_of(self.functions[name]) if name_of(call.func) in self.functions else []
            if any(isinstance(n, ast.While) for n in walk(body)) or not all(self.is_plain(n, (*entered, name)) for n in body):
                return False
        return not has_loop([node]) or bool(entered)

    def is_constant(self, value: ast.expr) -> bool:
        """Reports a value that is written out or typed in."""
        return all(name in self.imported or hasattr(builtins, name) or name in ("pi", "array", "sqrt") for name in reads(value))

    def literal(self, node: Optional[ast.expr], local: Optional[dict[str, ast.expr]] = None, depth: int = 0) -> Union[float, str, None]:
        """Computes a number such as 10**-6, through the names of other such numbers. It also gives a string or a truth value."""
        if isinstance(node, ast.Constant):
            return node.value if isinstance(node.value, (int, float, str)) else None
        if isinstance(node, ast.Name) and depth < 8:
            return self.literal({**self.values, **(local or {})}.get(node.id), local, depth + 1)
        if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
            node = ast.BinOp(ast.Constant(0), ast.Sub(), node.operand)
        if isinstance(node, ast.BinOp):
            u, v = self.literal(node.left, local, depth), self.literal(node.right, local, depth)
            if isinstance(u, (int, float)) and isinstance(v, (int, float)):
                with contextlib.suppress(ArithmeticError, ValueError):
                    if isinstance(node.op, (ast.Pow, ast.Div)):
                        return math.pow(u, v) if isinstance(node.op, ast.Pow) else u / v
                    return {"Add": u + v, "Sub": u - v, "Mult": u * v}.get(type(node.op).__name__)
        return None

    def as_function(self, loop: Loop) -> ast.FunctionDef:
        """Makes a function of a top-level loop and the assignments that lead up to it."""
        def before(block: list[ast.stmt]) -> list[ast.stmt]:
            at = next(i for i, s in enumerate(block) if loop in walk([s]))
            inner = [] if block[at] is loop else next(b for b in blocks_of(block[at]) if loop in walk(b))
            return list(self.flatten(block[:at])) + (before(inner) if inner else [])

        body: list[ast.stmt] = [loop]
        needed = set(reads(loop))
        for statement in reversed(before(self.top)):
            assigned = {base(target) for target, value in all_assignments([statement]) if not isinstance(value, ast.Lambda)}
            is_typed_in = isinstance(statement, ast.Assign) and self.is_constant(statement.value)
            if assigned & needed and not any(function_role(n) and n in self.called_names(loop) for n in assigned):
                if self.is_plain(statement) or is_typed_in:
                    body.insert(0, statement)
                    needed -= {name_of(target) for target, _ in assignments(statement)}
                    needed |= set(reads(statement))
        function = statement_at("def _script_(): pass", loop)
        assert isinstance(function, ast.FunctionDef)
        function.body = body
        if assigned_names := writes(*body):  # the file's functions read them too
            body.insert(0, statement_at("global " + ", ".join(assigned_names), loop))
        return function

    @staticmethod
    def called_names(node: ast.AST) -> set[str]:
        return {name_of(call.func) for call in calls([node])}


def definitions(nodes: Iterable[ast.AST]) -> dict[str, Function]:
    """Gives the last def or lambda of each name."""
    found: dict[str, Function] = {}
    for node in nodes:
        named: dict[str, Function] = {name_of(t): v for t, v in assignments(node) if isinstance(v, ast.Lambda)}
        if isinstance(node, ast.FunctionDef):
            named[node.name] = node
        for name, function in named.items():
            found.pop(name, None)
            found[name] = function
    return found


# ---- Analysing a function

class Method:
    """What the text of a function shows: which names are the problem, the loop, and the start."""

    def __init__(self, source: Source, function: ast.FunctionDef, hints: dict[str, str]) -> None:
        self.source, self.function, self.hints = source, function, hints
        self.is_script = function.name == "_script_"
        self.label = f"the loop on line {function.lineno}" if self.is_script else function.name
        self.parameters = parameters(function)
        self.known = {**source.functions, **definitions(walk(function.body))}
        self.own_call: dict[str, ast.expr] = {}  # the arguments with which the file last calls it
        for call in (n for s in source.top if s is not function for n in ast.walk(s) if isinstance(n, ast.Call)):
            if name_of(call.func) == function.name:
                self.own_call = arguments(call, function)
        self.problem: dict[str, str] = {}  # the role of each function that optstep supplies; "" if it is not known
        self.helpers: dict[str, Function] = {}
        self.find_problem(function)
        self.name_the_rest()
        self.recursions = [call for call in calls(function.body) if name_of(call.func) == function.name]
        self.points = self.points_of(function, ())
        self.loops = [] if self.recursions else [loop for loop in outermost_loops(function.body) if self.iterates(loop)]
        self.repeated: list[ast.AST] = list(function.body) if self.recursions else list(self.loops)
        self.setup = [s for s in walk(function.body) if isinstance(s, ast.stmt) and s not in set(walk(self.loops))]
        self.code = function.body + [node for helper in self.helpers.values() for node in body_of(helper)]

    def is_method(self) -> bool:
        return bool(self.problem and self.repeated)

    def texts(self) -> list[str]:
        """Lists the variables that hold a formula as a string, for the method itself or for a function that it calls."""
        found = formula_texts(self.function)
        for call in calls(self.function.body):
            if callee := self.known.get(name_of(call.func)):
                found += [name_of(value) for p, value in arguments(call, callee).items() if p in formula_texts(callee)]
        return unique(filter(None, found))

    def refuse_text(self, name: str) -> Refusal:
        return Refusal(f"{self.label} reads its formula from the string {name}, and optstep can only hand it a function: "
                       "take a function f instead, and call f(x)", self.function.lineno)

    def called(self, function: Function, entered: tuple[Function, ...] = ()) -> list[str]:
        """Lists the names that a function calls, or hands on to be called."""
        found: list[str] = []
        for call in calls(body_of(function)):
            found.append(name := name_of(call.func))
            callee = None if name in parameters(function) else self.known.get(name)
            if callee is None:  # such as a line search from a library
                named = [name_of(argument) for argument in call.args if last_name(call) not in dir(builtins)]
                found += [n for n in named if function_role(n) and n not in writes(*body_of(function)) and last_name(call) in
                          ("line_search", "approx_fprime", "derivative", "minimize_scalar", "vectorize")]
            elif callee not in entered:
                inner = self.called(callee, (*entered, callee))
                found += [name_of(value) for p, value in arguments(call, callee).items() if p in inner]
        return unique(filter(None, found))

    def is_formula(self, name: str, role: str) -> bool:
        """Tells a definition of the problem from a part of the method, such as g(x) = x - f(x)/df(x)."""
        function = self.known.get(name)
        if function is None:
            return name not in self.source.imported or name in ("f", "df", "g")
        inner = self.called(function)
        uses = {function_role(other) for other in inner} - {""}
        if set(inner) & {*parameters(function), *self.parameters} or any(isinstance(n, ast.While) for n in walk(body_of(function))):
            return False
        is_nested = function is not self.source.functions.get(name)
        return not (role in ("f", "g") and "df" in uses or is_nested and role in ("f", "g") and uses)

    def find_problem(self, function: Function) -> None:
        for name in self.called(function):
            role = function_role(name)
            if self.hints.get(name) in FUNCTION_ROLES + PARTIALS:
                self.problem[name] = self.hints[name]
            elif name in parameters(function):
                if function is self.function and (role or name not in defaults(function)):
                    self.problem[name] = role or function_role(name_of(self.own_call.get(name)))
            elif name in self.parameters or name == self.function.name or name in self.helpers:
                continue
            elif role and self.is_formula(name, role):
                self.problem[name] = role
            elif name in self.known:
                self.helpers[name] = self.known[name]
                self.find_problem(self.known[name])

    def name_the_rest(self) -> None:
        """Takes a called argument of unknown name for f, or else the one formula that the method calls."""
        roles = set(self.problem.values())
        if "f" not in roles and "" in roles:
            self.problem[next(name for name, role in self.problem.items() if not role)] = "f"
        elif "f" not in roles:
            formulas = [name for name, helper in self.helpers.items()
                        if len(parameters(helper)) == 1 and not matches(NOT_A_FORMULA, name) and not set(self.called(helper)) & set(self.known)
                        and (not roles or any(name in other for other in self.problem))]
            derivatives = [name for name in formulas if name[0] == "d" and name[1:].lstrip("_") in formulas]
            if len(formulas) - len(derivatives) == 1:
                for name in formulas:
                    self.problem[name] = "df" if name in derivatives else "f"
                    del self.helpers[name]
        if "dfdy" in self.problem.values():
            self.problem.update({name: "dfdx" for name in self.problem if name.endswith("x") and name[:-1] + "y" in self.problem})
        # f1 and f2 are derivatives only beside f.
        if self.problem.keys() & {"f1", "f2"} and "f" not in self.problem.values() and len(self.problem) == 1:
            self.problem = {name: self.hints.get(name, "f") for name in self.problem}

    def evaluated(self, function: Function, nodes: Iterable[ast.AST], entered: tuple[Function, ...] = ()) -> list[ast.expr]:
        """Lists the expressions at which some nodes of a function evaluate the problem, themselves or through a helper."""
        found: list[ast.expr] = []
        for call in calls(nodes):
            name = name_of(call.func)
            if name in self.problem or function is not self.function and name in parameters(function):
                found += [entry for argument in call.args for entry in entries(argument)]
            elif (helper := self.helpers.get(name)) and helper not in entered:
                points = self.points_of(helper, (*entered, helper))
                found += [value for p, value in arguments(call, helper).items() if p in points]
        return found

    def points_of(self, function: Function, entered: tuple[Function, ...]) -> set[str]:
        """Gives the variables that hold a point at which the problem is evaluated, or a copy of one."""
        body = body_of(function)
        points = {base(point) for point in self.evaluated(function, body, entered)}
        links: list[set[str]] = []
        for target, value in all_assignments(body):
            if isinstance(target, ast.Name) or len(entries(value)) == 1:  # a row of a table holds more than points
                values = [value.body, value.orelse] if isinstance(value, ast.IfExp) else entries(value)
                links += [{base(target), base(v)} for v in values if base(v)]
        if function is self.function:
            links += [{p, base(value)} for call in self.recursions for p, value in arguments(call, function).items()]
        for _ in links:
            points.update(*(link for link in links if link & points - {""}))
        return points - {""} - set(self.problem)

    def iterates(self, loop: Loop) -> bool:
        """Tells the method's loop from one that fills a table or tries several starts."""
        assigned = {base(target) for target, _ in all_assignments(loop.body)}
        points = self.evaluated(self.function, [loop])
        counted = set(reads(loop.iter)) | {name_of(n) for n in ast.walk(loop.target)} if isinstance(loop, ast.For) else set()
        return any(set(reads(point)) & assigned - counted for point in points)

    def reaching(self) -> set[str]:
        """Gives the arguments, globals and constants whose first values decide where the problem is evaluated."""
        reached: set[str] = set()

        def origins(node: ast.AST, flow: dict[str, set[str]]) -> set[str]:
            if isinstance(node, ast.Name):
                return flow.get(node.id, {node.id})
            parts = [node.value] if isinstance(node, ast.Subscript) else ast.iter_child_nodes(node)
            return {name for part in parts for name in origins(part, flow)}

        def follow(block: list[ast.stmt], flow: dict[str, set[str]]) -> None:
            for statement in block:
                for point in self.evaluated(self.function, head(statement)):
                    reached.update(origins(point, flow))
                for call in (c for c in calls(head(statement)) if c in self.recursions):
                    reached.update(*(origins(v, flow) for p, v in arguments(call, self.function).items() if p in self.points))
                changes = {}
                for target, value in assignments(statement):
                    name = base(target)
                    is_given = name_of(target) and self.source.is_constant(value) and name not in self.parameters
                    changes[name] = {name} if is_given else origins(value, flow) | (set() if name_of(target) else flow.get(name, {name}))
                flow.update(changes)
                if isinstance(statement, (ast.While, ast.For)):
                    follow(statement.body * 2, flow)
                elif not isinstance(statement, ast.FunctionDef):
                    branches = [(dict(flow), inner) for inner in blocks_of(statement)]
                    for branch, inner in branches:
                        follow(inner, branch)
                    for name in {name for branch, _ in branches for name in branch}:
                        flow[name] = {origin for branch, _ in branches for origin in branch.get(name, {name})}

        follow(self.function.body, {})
        return reached

    def counters(self) -> set[str]:
        found = {name_of(n.target) for n in walk(self.code) if isinstance(n, ast.For)}
        steps = all_assignments(self.code)
        steps += [(ast.Name(p, ast.Load()), v) for call in self.recursions for p, v in arguments(call, self.function).items()]
        return found | {name_of(t) for t, v in steps if isinstance(v, ast.BinOp) and name_of(t) == name_of(v.left) and
                        isinstance(v.op, (ast.Add, ast.Sub)) and self.source.literal(v.right) == 1 and isinstance(v.right, ast.Constant)}

    def bounds(self, nodes: Iterable[ast.AST]) -> tuple[list[ast.expr], list[ast.expr]]:
        """Lists what the nodes compare with a count of steps, and what they compare with anything else."""
        counts: list[ast.expr] = []
        others: list[ast.expr] = []
        counters = self.counters()
        for node in walk(nodes):
            if isinstance(node, ast.For) and isinstance(node.iter, ast.Call):
                counts += [a for call in calls([node.iter]) if last_name(call) in ("range", "arange", "trange") for a in call.args[:2][-1:]]
            elif isinstance(node, ast.Compare):
                sides = [node.left, *node.comparators]
                is_count = any(base(side) in counters or isinstance(side, ast.Call) and last_name(side) == "len" for side in sides)
                (counts if is_count else others).extend(sides)
        return counts, others

    def stopping_tests(self) -> list[ast.AST]:
        """Lists the parts of the main loop that can end it."""
        found: list[ast.AST] = []
        for loop in self.loops:
            found.append(loop.test if isinstance(loop, ast.While) else ast.For(loop.target, loop.iter, [], []))
        flags = reads(*found)
        inner = set(walk(inner for loop in self.loops for inner in outermost_loops(loop.body)))
        for node in walk(self.repeated):
            if isinstance(node, ast.If) and node not in inner:
                if any(isinstance(n, (ast.Break, ast.Return, ast.Raise)) or any(name_of(t) in flags and isinstance(v, ast.Constant)
                       for t, v in assignments(n)) for n in walk(node.body + node.orelse)):
                    found.append(node.test)
            found += [v for t, v in assignments(node) if name_of(t) in flags and isinstance(v, (ast.Compare, ast.BoolOp))]
        return found

    def histories(self) -> set[str]:
        """Gives the lists and arrays that gain an entry at each step."""
        found: set[str] = set()
        inner = {name_of(n.target) for n in walk(self.repeated) if isinstance(n, ast.For) and n not in self.loops}
        for target, value in all_assignments(self.repeated):
            if isinstance(target, ast.Subscript):
                is_history = isinstance(target.ctx, ast.Load) or bool(set(reads(target.slice)) - inner)
            elif isinstance(value, ast.Call):
                is_history = last_name(value) in ("append", "vstack", "concatenate") and base(target) in reads(value)
            else:
                is_history = isinstance(value, ast.BinOp) and isinstance(value.right, ast.List) and base(value) == base(target)
            if is_history:
                found.add(base(target))
        return found

    def keeps_bracket(self) -> bool:
        """Reports that a test chooses which of two points to replace."""
        def moves(block: list[ast.stmt]) -> bool:
            return bool(set(writes(*block)) & self.points)

        return len(self.recursions) > 1 or any(
            isinstance(n, ast.IfExp) and set(reads(n.body)) & self.points or isinstance(n, ast.If) and moves(n.body) and
            (moves(n.orelse) or sum(isinstance(m, ast.If) and moves(m.body) for m in walk(self.repeated)) > 1) for n in walk(self.repeated))


# ---- Choosing and binding

def choose(source: Source, wanted: str, hints: dict[str, str], like: str) -> tuple[Method, bool]:
    """Gives the method to run, and whether there was a choice."""
    functions = [Method(source, f, hints) for f in source.functions.values() if isinstance(f, ast.FunctionDef)]
    scripts = [Method(source, source.as_function(loop), hints) for loop in outermost_loops(source.top)]
    methods = [m for m in functions if m.is_method()]
    if wanted:
        named = [m for m in functions + scripts if wanted in (m.function.name, str(m.function.lineno))]
        if not named:
            others = ", ".join(m.label for m in methods + scripts)
            raise Refusal(f"it has no function {wanted}" + (f": it has {others}" if others else ""))
        if not named[0].is_method():
            raise why_not(named[0])
        return named[0], False
    outer = [m for m in methods if not any(m.function.name in other.helpers for other in methods)]
    if candidates := outer or methods or [m for m in scripts if m.is_method()]:
        def likeness(m: Method) -> tuple[bool, int]:
            names = methods_like(m.function.name)
            is_like = like in names or like.replace("-", "") in m.function.name.lower().replace("_", "")
            return (True, -len(names)) if like and is_like else (False, 0)
        return max(reversed(candidates), key=likeness), len(candidates) > 1
    if source.dropped:
        raise source.dropped[-1]
    looping = [m for m in scripts + functions if m.recursions or has_loop(m.function.body)]
    if looping:
        raise why_not(max(reversed(looping), key=lambda m: bool(m.problem or methods_like(m.function.name))))
    for statement in source.statements:
        if isinstance(statement, ast.ClassDef) and has_loop(ast.walk(statement)):
            raise Refusal(f"its loop is in the class {statement.name}, and only a function or a top-level loop can be run", statement.lineno)
    raise Refusal("it has no function that loops or calls itself, and no loop of its own")


def why_not(m: Method) -> Refusal:
    line = m.function.lineno
    if not m.recursions and not has_loop(m.function.body):
        return Refusal(f"{m.label} neither loops nor calls itself", line)
    if m.problem:
        return Refusal(f"no loop of {m.label} changes the point at which it calls {' or '.join(m.problem)}", line)
    if texts := m.texts():
        return m.refuse_text(texts[0])
    for call in calls(m.code):
        if isinstance(call.func, ast.Attribute) and function_role(name := call.func.attr) and not set(reads(call.func)) & m.source.imported:
            return Refusal(f"{m.label} calls {ast.unparse(call.func)}, and optstep cannot replace a function that belongs to an object: "
                           f"make {name} an argument, and call {name}(x)", call.lineno)
    if any(last_name(call) in ("subs", "evalf", "eval") for call in calls(m.code)):
        return Refusal(f"{m.label} evaluates a symbolic formula, and optstep can only hand it a function to call, as in f(x)", line)
    if m.helpers:
        return Refusal(f"which of {', '.join(m.helpers)} is the problem's function is not understood", line, f"{next(iter(m.helpers))}=f")
    return Refusal(f"{m.label} calls no function that optstep could replace by its problem: write the formula as f(x)", line)


class Binding:
    """What a method is given: for each name a role, which a run fills in, or a value."""

    def __init__(self, method: Method, like: str, like_parameters: dict[str, float], file_name: str) -> None:
        m = self.method = method
        self.roles: dict[str, str] = {name: role for name, role in m.problem.items() if role}
        self.values: dict[str, Union[float, str, None]] = {}
        self.from_like: list[str] = []  # hints that give the same binding without the other method
        self.said: list[str] = []  # what was bound by more than its name
        self.reached = m.reaching()
        self.assigned = {name_of(t): v for s in m.setup for t, v in assignments(s) if name_of(t) and m.source.is_constant(v)}
        local = set(writes(*m.function.body)) - {n for s in walk(m.function.body) if isinstance(s, ast.Global) for n in s.names}
        outer = reads(*m.function.body) + [n for h in m.helpers.values() for n in reads(*body_of(h))
                                           if n not in parameters(h) + writes(*body_of(h))]
        self.globals = [n for n in unique(outer) if n in m.source.values and n not in {*m.parameters, *local, *m.known, *m.problem}]
        if m.is_script:
            self.globals = [n for n in self.globals if n not in writes(*m.function.body)]
        self.take_hints()
        self.find_starts()
        # A function's own constants are part of the method. A script's are its input, as is anything that is typed in.
        inputs = [n for n, v in self.assigned.items() if m.is_script or not m.source.is_plain(v)]
        self.free = [n for n in unique(m.parameters + self.globals + inputs) if n not in writes(*m.repeated) or n in m.parameters]
        self.find_stopping_rule()
        self.find_parameters(like_parameters)
        self.fill_the_rest()
        self.goal = self.find_goal(like, file_name)

    def unbound(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if name not in self.roles and name not in self.values]

    def take_hints(self) -> None:
        m = self.method
        known = unique([*m.parameters, *m.problem, *self.globals, *self.assigned])
        for name, text in m.hints.items():
            is_role = text in FUNCTION_ROLES + PARTIALS + VALUE_ROLES
            if name == "goal" and text in ("min", "root") or name == "x" and not (is_role and name in known):
                continue
            if name not in known:
                raise Refusal(f"{m.label} has no argument or constant {name}: it has {', '.join(known)}", m.function.lineno)
            if is_role:
                self.roles[name] = text
                continue
            try:
                self.values[name] = ast.literal_eval(text)
            except (ValueError, SyntaxError):
                raise Refusal(f"{name}={text} is not understood: give a number, or one of {', '.join(FUNCTION_ROLES + VALUE_ROLES)}") from None

    def find_starts(self) -> None:
        m, histories = self.method, self.method.histories()
        if {"x0", "interval"} & set(self.roles.values()) or {"a", "b"} <= set(self.roles.values()):
            return
        carried = set(writes(*m.repeated)) if m.loops else set(m.parameters)
        given = [n for n in self.unbound(m.parameters) if n in self.reached and n not in m.problem and n not in m.counters()]
        constants = [n for n in self.unbound(unique([*self.assigned, *self.globals])) if n in self.reached and n not in m.counters()]
        constants = [n for n in constants if n not in histories or isinstance(v := self.assigned.get(n), ast.List) and v.elts]
        extra = {base(a) for call in calls(m.code) if name_of(call.func) in m.problem for a in call.args[1:]} - carried
        settings = "|".join([TOLERANCE, LIMIT, *PARAMETERS.values()])
        starts = ([n for n in given if n in m.points - extra] or [n for n in constants if n in m.points - extra]
                  or [n for n in given if not matches(settings, n) and n not in defaults(m.function)])
        if texts := [n for n in starts if n in m.texts()]:
            raise m.refuse_text(texts[0])
        if len(starts) == 1:  # the other end may be only in a formula
            starts = [n for n in given if n in starts or n in carried and not matches(settings, n) and n not in defaults(m.function)] or starts
        if len(starts) > 2:
            starts = [n for n in starts if n not in defaults(m.function)] or starts
        widths = {len(points) for call in calls(m.code) if name_of(call.func) in m.problem
                  for points in [[e for a in call.args for e in entries(a) if base(e) not in extra]]}
        if len(starts) > 1 and widths == {len(starts)}:
            self.roles.update({name: f"x0[{i}]" for i, name in enumerate(starts)})
        elif len(starts) == 1:
            self.roles[starts[0]] = self.role_of_start(starts[0], histories, max(widths, default=1))
        elif len(starts) == 2:
            ends = [end for end in "ab" if end not in self.roles.values()]
            self.roles.update(zip(sorted(starts) if set(starts) == {"a", "b"} else starts, ends))
        elif starts:
            raise Refusal(f"{m.label} seems to start from {', '.join(starts)}, and a problem has one start or two ends",
                          m.function.lineno, f"{starts[0]}=a,{starts[1]}=b,{starts[2]}=x0")
        else:
            raise Refusal(f"where {m.label} starts from is not understood", m.function.lineno, f"{(self.unbound(m.parameters) or ['NAME'])[0]}=x0")

    def role_of_start(self, name: str, histories: set[str], width: int) -> str:
        m, written = self.method, self.assigned.get(name)
        if ends := {"a", "b"} & set(self.roles.values()):
            return "b" if ends == {"a"} else "a"
        if name in histories and isinstance(written, ast.List):
            return "interval" if len(written.elts) == 2 else "[x0]"
        unpacked = [t for t, v in all_assignments(m.setup) if base(v) == name and name_of(t) in m.points]
        is_pair = len(unique(map(name_of, unpacked))) == 2 and width == 1 and m.keeps_bracket() and not self.uses_vectors()
        return "interval" if is_pair or matches(r"interval+e?|bounds|bracket|bornes", name) else "x0"

    def find_stopping_rule(self) -> None:
        m = self.method
        counts, others = m.bounds(m.stopping_tests())
        in_test = reads(*m.bounds(m.code)[1])
        exponents = reads(*(n.right for n in walk(m.code) if isinstance(n, ast.BinOp) and isinstance(n.op, ast.Pow)
                            and m.source.literal(n.left) in (10, 0.1)))
        counters = m.counters()
        for name in self.unbound(self.free):
            is_default = name in defaults(m.function)
            if name in counters and is_default or name in m.problem:
                continue
            if name in exponents and not is_default:
                role = "digits"
            elif name in map(base, counts) or matches(LIMIT, name) and name in reads(*m.bounds(m.code)[0]) and name in reads(*counts):
                role = "limit"
            elif matches(TOLERANCE, name) and name not in exponents and (name in in_test or name not in self.reached):
                role = "tol"
            elif name in map(name_of, others) and name not in self.reached and not self.has_value(name) and "tol" not in self.roles.values():
                role = "tol"
            else:
                continue
            if name in writes(*m.repeated) and name not in counters and role == "tol":  # the error itself, with a first value
                continue
            self.roles[name] = role
            if not matches(TOLERANCE if role == "tol" else LIMIT, name):
                self.said.append(f"{name} as {role}")

    def has_value(self, name: str) -> bool:
        m = self.method
        written = self.assigned.get(name) or m.source.values.get(name)
        return name in defaults(m.function) if name in m.parameters else written is not None and m.source.is_plain(written)

    def find_parameters(self, theirs: dict[str, float]) -> None:
        """Gives the method the parameters of the one beside it. The constants of a line search have no settled names, so keep their values."""
        m = self.method
        searches = "c1" in theirs
        for parameter, pattern in (SEARCH_PARAMETERS if searches else PARAMETERS).items():
            names = [n for n in self.unbound(self.free) if matches(pattern, n) and not (searches and self.has_value(n))]
            order = pattern.split("|")
            names.sort(key=lambda n: next((i for i, p in enumerate(order) if "(" not in p and ")" not in p and matches(p, n)), 0))
            if parameter in theirs and names and (searches or names[0] in self.reached or names[0] in m.parameters):
                self.values[names[0]] = theirs[parameter]
                self.from_like.append(f"{names[0]}={theirs[parameter]!r}")

    def fill_the_rest(self) -> None:
        m = self.method
        replaced = [s for s in m.setup if assignments(s) and set(writes(s)) <= set(m.problem)]
        used = reads(*(node for node in m.code if node not in replaced))
        for name in self.unbound(self.free):
            if self.has_value(name):
                continue
            value = m.source.literal(m.own_call.get(name))
            if value is not None and (name in used or not isinstance(value, str)):
                self.values[name] = value
                self.said.append(f"{name} = {value!r} as in the file")
            elif name not in used:
                self.values[name] = None
            elif name in m.texts():
                raise m.refuse_text(name)
            elif matches(TOLERANCE, name) or matches(LIMIT, name) and name not in self.reached:
                self.roles[name] = "tol" if matches(TOLERANCE, name) else "limit"
            else:
                what = f"the argument {name} of {m.label}" if name in m.parameters else f"the value of {name}"
                guess = "df" if name in m.problem else "0.1" if name in self.reached else "tol"
                raise Refusal(f"{what} is not understood", m.function.lineno, f"{name}={guess}")

    def find_goal(self, like: str, file_name: str) -> str:
        m, roles = self.method, set(self.method.problem.values())
        if m.hints.get("goal") in ("min", "root"):
            return m.hints["goal"]
        if "d2f" in roles and "halley" not in [like, *methods_like(m.label)] or roles <= {"df", *PARTIALS} or any("grad" in n for n in m.problem):
            return "min"
        named = methods_like(m.label) or methods_like(file_name)
        if "f" not in roles or "residuals" in roles or re.search("min|gauss", m.label):
            return ""
        if named and set(named) <= set(ROOT_FINDERS):
            return "root"
        if like in ROOT_FINDERS:
            self.from_like.append("goal=root")
            return "root"
        return ""

    def uses_vectors(self) -> bool:
        m = self.method
        return any(isinstance(n, ast.MatMult) or isinstance(n, ast.Call) and last_name(n) in VECTOR_OPERATIONS for n in walk(m.code))

    def indexes_points(self) -> bool:
        """Reports that the method treats a point as a sequence."""
        m = self.method
        points = m.points - m.histories() - {n for n, role in self.roles.items() if role == "interval"}
        for node in walk(m.code):
            if isinstance(node, (ast.Subscript, ast.Attribute, ast.Starred)) and name_of(node.value) in points and getattr(node, "attr", "") != "append":
                return True
            if isinstance(node, ast.Call) and last_name(node) in ("len", "zip", "list", "enumerate") and set(map(name_of, node.args)) & points:
                return True
        return False

    def variables(self) -> int:
        """Gives the only number of variables that the method works in, or 0 if there are several."""
        m, roles = self.method, list(self.roles.values())
        if coordinates := sum(role.startswith("x0[") for role in roles):
            return coordinates
        if {"a", "interval"} & set(roles):
            return 1
        sizes = [m.source.literal(entries(call.args[0])[-1]) for call in calls(m.code)
                 if last_name(call) in ("eye", "identity", "zeros") and call.args and isinstance(entries(call.args[0])[-1], ast.Constant)
                 and (last_name(call) != "zeros" or self.uses_vectors() or len(entries(call.args[0])) == 1)]
        points = m.points - m.histories()
        sizes += [index + 1 for n in walk(m.code) if isinstance(n, ast.Subscript) and name_of(n.value) in points
                  and isinstance(n.slice, ast.Constant) and isinstance(index := n.slice.value, int)]
        sizes += [len(points) for call in calls(m.code) if name_of(call.func) in m.problem and call.args for points in [entries(call.args[0])]]
        if fixed := [size for size in sizes if size in (2, 3)]:
            return int(max(fixed))
        is_named_for_several = any(matches(r".*(grad|hess|jac|nabla).*|j", name) for name in m.problem)
        return 0 if self.uses_vectors() or self.indexes_points() or is_named_for_several else 1

    def own_rule(self) -> tuple[float, list[int]]:
        """Gives the largest tolerance that the method writes for itself, and its counts of steps."""
        m = self.method
        local = {**self.assigned, **defaults(m.function)}
        local.update({name: ast.Constant(value) for name, value in self.values.items()})
        local.update({name: ast.Constant(None) for name in [*self.roles, *writes(*m.repeated)]})
        counts, others = ([v for side in sides if isinstance(v := m.source.literal(side, local), (int, float))]
                          for sides in m.bounds(m.stopping_tests()))
        return max((v for v in others if 0 < v < 1), default=0), [int(v) for v in counts if 1 < v < 1e9]

    def signature(self) -> str:
        m = self.method
        return m.label if m.is_script else f"{m.label}({', '.join(m.parameters)})"


# ---- Instrumenting

class Site(NamedTuple):
    """A place at which instrumented code reports."""

    line: int
    watched: list[tuple[int, str, Optional[types.CodeType]]]  # the slot, the variable, and how to read its newest entry
    is_in_place: bool  # it may change other variables too, through an alias
    is_main: bool  # it is not in a helper


class Program:
    """A bound method, compiled with a call of a hook after each statement."""

    def __init__(self, request: Json) -> None:
        source = Source(request["cells"], request["notebook"])
        self.path: str = request["path"]
        m, had_choice = choose(source, request["function"], request["hints"], request["like"])
        try:
            b = Binding(m, request["like"], request["parameters"], os.path.basename(self.path))
        except Refusal as refusal:
            if refusal.hint and not request["function"] and not m.is_script:
                refusal.hint = f"{m.label},{refusal.hint}"
            raise
        self.method, self.binding, self.histories = m, b, m.histories()
        self.missing = ""  # a module that `import *` did not find
        self.slots: list[str] = []
        self.sites: list[Site] = []
        self.facts: dict[int, Json] = {}
        self.variables = b.variables()
        self.wants_sequence = b.uses_vectors() or b.indexes_points()
        self.wants_lists = not source.uses_numpy and self.wants_sequence
        tolerance, counts = b.own_rule()
        roles = set(b.roles.values())
        numbers = [source.literal(n) for n in [*defaults(m.function).values(), *(source.values[g] for g in b.unbound(b.globals)),
                                               *(n for n in walk(m.code) if isinstance(n, ast.Constant))]]
        self.description: Json = {
            "signature": b.signature(), "said": b.said + [f"{n} as {r}" for n, r in m.problem.items() if r != function_role(n)],
            "choice": (str(m.function.lineno) if m.is_script else m.label) if had_choice else "", "fromLike": b.from_like,
            "roles": sorted(roles), "goal": b.goal, "variables": self.variables, "forSeveral": self.wants_sequence and self.variables != 1,
            "functions": {r: n for n, r in m.problem.items()}, "bracket": bool(roles & {"a", "interval"}) and m.keeps_bracket(),
            "tolerance": tolerance, "counts": counts, "firstLine": min(s.lineno for s in m.repeated if isinstance(s, ast.stmt)),
            "constants": [v for v in [*b.values.values(), *numbers] if isinstance(v, (int, float)) and not isinstance(v, bool) and abs(v) < 1e300],
            "limits": [n for n, role in b.roles.items() if role in ("tol", "limit")],
            "raises": [n.lineno for n in walk(m.function.body) if isinstance(n, ast.Raise)],
            "points": sorted(m.points), "returns": reads(*(n for n in walk(m.function.body) if isinstance(n, ast.Return))),
            "inputs": [n for n in m.parameters + list(b.assigned) if n not in writes(*m.repeated) and (m.loops or n not in m.points)],
        }
        self.notes = [{"line": r.line, "text": f"its cell was left out, for a {r}"} for r in source.dropped]
        needed = self.needed_statements()
        self.instrument()
        self.module = [(s, compile(ast.fix_missing_locations(ast.Module([s], [])), FILENAME, "exec")) for s in needed]
        self.description.update(slots=self.slots, facts=list(self.facts.values()), notes=self.notes)

    def needed_statements(self) -> list[ast.stmt]:
        """Lists the imports, definitions and plain assignments that the method depends on."""
        m, b, source = self.method, self.binding, self.method.source
        given = {*b.roles, *b.values} - set(m.parameters)
        own = set(walk([m.function, *m.function.body]))
        m.function.decorator_list = []  # such as numba's, which could not compile the hooks
        replaced = [value for name, value in defaults(m.function).items() if name in b.roles]
        m.function.args.defaults = [ast.Constant(None) if value in replaced else value for value in m.function.args.defaults]

        def free_names(statement: ast.stmt) -> set[str]:
            names = {n.id for n in ast.walk(statement) if isinstance(n, ast.Name)}
            if not isinstance(statement, ast.FunctionDef) or statement is m.function and m.is_script:
                return names
            shared = {name for n in ast.walk(statement) if isinstance(n, ast.Global) for name in n.names}
            return names - ({*parameters(statement), *writes(*statement.body)} - shared - set(reads(statement.args)))

        def can_run(s: ast.stmt) -> bool:
            if isinstance(s, (ast.Import, ast.ImportFrom, ast.FunctionDef, ast.ClassDef)):
                return True
            return bool(assignments(s)) and source.is_plain(s) and not (m.is_script and s.lineno > m.function.lineno)

        candidates = [s for s in source.statements if s not in own and can_run(s) and not set(writes(s)) <= given]
        names = free_names(m.function) - given | {"*"}
        needed: set[ast.stmt] = set()
        while more := [s for s in candidates if s not in needed and set(writes(s)) & names]:
            needed.update(more)
            names.update(*(free_names(s) - given for s in more))
        for statement in source.imports:
            modules = [statement.module or ""] if isinstance(statement, ast.ImportFrom) else [a.name for a in statement.names]
            for module in (name.split(".")[0] for name in modules if name and statement not in needed):
                if module not in PLOTTING and module not in sys.modules and importlib.util.find_spec(module) is None:
                    self.notes.append({"line": statement.lineno, "text": f"there is no module named {module}, but the method does not use it"})
        return [s for s in candidates if s in needed] + [m.function]

    def slot(self, name: str) -> int:
        if name not in self.slots:
            self.slots.append(name)
        return self.slots.index(name)

    def site(self, line: int, names: Iterable[str], scope: str, statement: Optional[ast.stmt] = None) -> int:
        targets = {base(t): t for t, _ in assignments(statement)} if statement else {}
        watched: list[tuple[int, str, Optional[types.CodeType]]] = []
        for name in names:
            if scope or name not in self.histories:
                watched.append((self.slot(scope + name), name, None))
                continue
            target = targets.get(name)
            newest = ast.unparse(target) if isinstance(target, ast.Subscript) and not calls([target]) else name + "[-1]"
            watched.append((self.slot(name + "[-1]"), name, compile(newest, "<newest>", "eval")))
        is_in_place = isinstance(statement, ast.AugAssign) or any(not name_of(t) and n not in self.histories for n, t in targets.items())
        self.sites.append(Site(line, watched, is_in_place, not scope))
        return len(self.sites) - 1

    def instrument(self) -> None:
        m = self.method
        stops = set(m.stopping_tests())
        self.describe(m.function.body, "", 0, stops)
        helpers = {name: h for name, h in m.helpers.items() if isinstance(h, ast.FunctionDef)}
        for name, helper in helpers.items():
            self.describe(helper.body, name + ".", 0, set())
        entry = self.site(m.function.lineno, [p for p in m.parameters if p not in m.problem], "")
        for name, helper in helpers.items():
            helper.decorator_list, helper.body = [], self.hooked(helper.body, name + ".")
        m.function.body = [statement_at(f"{HOOKS}.enter({entry})", m.function)] + self.hooked(m.function.body, "")
        for p in m.function.args.posonlyargs + m.function.args.args:
            p.annotation = None

    def describe(self, block: list[ast.stmt], scope: str, parent: int, stops: set[ast.AST]) -> None:
        """Notes what each line reads and writes, for tracing a difference back."""
        m = self.method
        for s in block:
            if isinstance(s, (ast.FunctionDef, ast.ClassDef, ast.Global)):
                continue
            written = writes(*head(s)) + (writes(ast.For(s.target, s.iter, [], [])) if isinstance(s, ast.For) else [])
            if any(call in m.recursions for call in calls(head(s))):
                written += [p for call in calls(head(s)) if call in m.recursions for p, v in arguments(call, m.function).items() if name_of(v) != p]
            fact = self.facts.setdefault(s.lineno, {"line": s.lineno, "parent": parent, "reads": [], "writes": []})
            fact["reads"] += [name + "()" if name in m.helpers else scope + name for name in reads(*head(s))]
            fact["writes"] += [scope + name for name in written] + ([scope[:-1] + "()"] if scope and isinstance(s, ast.Return) else [])
            fact["inSetup"] = not scope and bool(m.loops) and s.lineno < m.loops[0].lineno
            fact["evaluates"] = fact.get("evaluates") or any(name_of(call.func) in {*m.problem, *m.helpers} for call in calls(head(s)))
            fact["stops"] = fact.get("stops") or s in m.loops or bool(stops & set(head(s)))
            fact["copies"] = bool(assignments(s)) and all(name_of(v) or isinstance(v, ast.Call) and last_name(v) in COPIES for _, v in assignments(s))
            for inner in blocks_of(s):
                self.describe(inner, scope, s.lineno if head(s) and s not in m.loops else parent, stops)

    def hooked(self, block: list[ast.stmt], scope: str) -> list[ast.stmt]:
        m = self.method
        result: list[ast.stmt] = []

        def around(hook: str, site: int, value: ast.expr) -> ast.expr:
            function = ast.Attribute(ast.Name(HOOKS, ast.Load()), hook, ast.Load())
            return ast.copy_location(ast.Call(function, [ast.Constant(site), value], []), value)

        for s in (new for old in block for new in (self.with_given(old) if not scope else [old])):
            if isinstance(s, (ast.FunctionDef, ast.ClassDef, ast.Global, ast.Nonlocal)) or isinstance(getattr(s, "value", s), ast.Constant) and isinstance(s, ast.Expr):
                result.append(s)
                continue
            names = writes(ast.For(s.target, s.iter, [], [])) if isinstance(s, ast.For) else writes(*head(s))
            site = self.site(s.lineno, names, scope, s)
            for inner in blocks_of(s):
                inner[:] = self.hooked(inner, scope)
            if isinstance(s, (ast.If, ast.While)):
                s.test = around("main_test" if s in m.loops else "test", site, s.test)
            elif isinstance(s, ast.For):
                s.body.insert(0, statement_at(f"{HOOKS}.{'main_test' if s in m.loops else 'test'}({site}, True)", s))
                s.orelse.insert(0, statement_at(f"{HOOKS}.test({self.site(s.lineno, [], scope)}, False)", s))
            elif isinstance(s, ast.Return):
                s.value = around("returning", site, s.value or ast.copy_location(ast.Constant(None), s))
            report = [statement_at(f"{HOOKS}.line({site})", s)]
            if isinstance(s, (ast.Break, ast.Continue)):
                result += report + [s]
            else:
                result += [s] + ([] if blocks_of(s) or isinstance(s, (ast.Return, ast.Raise)) else report)
            if s in m.loops:
                result.append(statement_at(f"{HOOKS}.leave()", s))
        return result

    def with_given(self, s: ast.stmt) -> list[ast.stmt]:
        """Replaces a definition in the method's setup by what optstep gives for that name."""
        m, b = self.method, self.binding
        if isinstance(s, ast.FunctionDef) and s.name in m.problem:
            return [statement_at(f"{s.name} = {HOOKS}.given[{s.name!r}]", s)]
        if not isinstance(s, (ast.Assign, ast.AnnAssign)) or s not in m.setup:
            return [s]
        pairs = assignments(s)
        is_given = [name_of(t) in {*b.roles, *b.values} and name_of(t) not in m.parameters and
                    (name_of(t) in m.problem or m.source.is_constant(v)) for t, v in pairs]
        if not any(is_given):
            return [s]
        values = [f"{HOOKS}.given[{name_of(t)!r}]" if given else ast.unparse(v) for (t, v), given in zip(pairs, is_given)]
        return [statement_at(f"{', '.join(ast.unparse(t) for t, _ in pairs)} = {', '.join(values)}", s)]

    def load(self, given: dict[str, object]) -> dict[str, Any]:
        """Runs the needed statements in a new namespace."""
        given = {name: value for name, value in given.items() if name not in self.method.parameters}
        namespace: dict[str, Any] = {"__name__": "optstep_script", "__file__": self.path, **given}
        for statement, code in self.module:
            try:
                exec(code, namespace)
            except (Exception, SystemExit) as error:
                if isinstance(error, ModuleNotFoundError) and writes(statement) == ["*"] and not re.search("numpy|scipy", str(error)):
                    self.missing = error.name or ""
                    continue  # it may have held only the problem
                if isinstance(statement, (ast.Import, ast.ImportFrom, ast.FunctionDef)):
                    advice = f": install it for {sys.executable}" if isinstance(error, ModuleNotFoundError) else ""
                    raise Refusal(explain(error) + advice, statement.lineno) from None
                # Any other statement may be for a plot. If the method needs its value, the line that uses it fails.
            namespace.update(given)
        return namespace


# ---- Recording

# The records of the stream, as stream.go reads them.
LINE, VALUE, EVALUATION, PRINTED, CUT, LEAVE = range(6)
NO_VALUE, FLAG = -1, 0  # in place of a number of columns


class Stopped(BaseException):
    """Ends a run from inside a hook. It is no Exception, so that the user's handlers let it pass."""


def explain(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return "it calls exit(" + ("" if error.code is None else repr(error.code)) + ")"
    if isinstance(error, MemoryError):
        return f"it needs more than the limit of {MAX_MEMORY >> 30} GB of memory"
    text = " ".join(str(error).split())[:300]
    return text if isinstance(error, (Stopped, Refusal)) else type(error).__name__ + (": " + text if text else "")


def line_of(error: BaseException) -> int:
    line, entry = getattr(error, "line", 0), error.__traceback__
    while entry and not isinstance(error, Refusal):
        line, entry = entry.tb_lineno if entry.tb_frame.f_code.co_filename == FILENAME else line, entry.tb_next
    return line if isinstance(line, int) else 0


def numbers_of(value: Any, most: int) -> Optional[tuple[int, list[float]]]:
    """Copies a number, a vector or a matrix of up to so many entries, with its number of columns."""
    if isinstance(value, float):
        return 1, [value]
    try:
        if hasattr(value, "dtype"):
            if value.size > most or value.ndim > 2 or value.dtype.kind not in "fiub":
                return None
            columns = value.shape[1] if value.ndim == 2 and value.shape[0] > 1 else 1
            return FLAG if value.dtype.kind == "b" and value.size == 1 else columns, list(value.flat) if value.ndim != 1 else value.tolist()
        if isinstance(value, (list, tuple)):
            rows = [numbers_of(entry, most // len(value)) for entry in value] if len(value) <= most else []
            if not rows or len({len(row[1]) if row else 0 for row in rows}) > 1 or not rows[0]:
                return None
            return len(rows[0][1]), [entry for row in rows if row for entry in row[1]]
        return None if isinstance(value, (str, bytes, bytearray)) else (FLAG if isinstance(value, bool) else 1, [float(value)])
    except (TypeError, ValueError, OverflowError, AttributeError, RecursionError):
        return None


class Run:
    """The method on one problem. It has a thread, so that it can wait between iterations while others run."""

    def __init__(self, program: Program, request: Json, link: Link) -> None:
        self.program, self.sites, self.link = program, program.sites, link
        self.start = [float(v) for v in request["start"]]  # JSON writes 2.0 as 2, which would make an array of integers
        self.interval = [float(v) for v in request["interval"] or []]
        self.tol = float(request["tol"])
        self.most_entries = max(400, len(self.start) ** 2)
        self.given: dict[str, object] = {}
        self.stream = array("d")
        self.printed = ""
        self.arrays: dict[str, tuple[int, list[float]]] = {}  # the slot and the last copy of each vector
        self.lines = self.characters = self.wanted = self.calls = self.return_line = 0
        self.began = time.monotonic()
        self.is_abandoned = False
        self.ending: Optional[Json] = None
        self.resume, self.paused = threading.Semaphore(0), threading.Semaphore(0)
        self.thread = threading.Thread(target=self.work, daemon=True)
        self.thread.start()

    def work(self) -> None:
        try:
            self.park()
            self.ending = {"returned": self.returned(self.call()), "line": self.return_line}
        except BaseException as error:
            is_refusal = isinstance(error, Refusal) and self.calls == 0
            cause = f", and there is no module named {self.program.missing}" if isinstance(error, NameError) and self.program.missing else ""
            self.ending = {"fault": explain(error) + cause, "line": line_of(error), "exception": type(error).__name__, "refused": is_refusal}
        self.flush_printed()
        self.paused.release()

    def park(self) -> None:
        self.resume.acquire()
        if self.is_abandoned:
            raise Stopped("it was abandoned")

    def call(self) -> object:
        binding, function = self.program.binding, self.program.method.function
        self.given = {**binding.values, **{name: self.fill(role) for name, role in binding.roles.items()}}
        namespace = self.program.load(self.given)
        namespace[HOOKS] = self
        random.seed(0)  # a run that is started again must repeat itself
        if "numpy.random" in sys.modules:
            sys.modules["numpy.random"].seed(0)
        positional = [p.arg for p in function.args.posonlyargs if p.arg in self.given]
        named = {name: self.given[name] for name in parameters(function) if name in self.given and name not in positional}
        result = namespace[function.name](*(self.given[name] for name in positional), **named)
        if isinstance(result, types.GeneratorType):
            for _ in result:
                pass
        return result

    def returned(self, value: Any, depth: int = 0) -> list[list[str]]:
        """Lists the parts of a result that may be a point. Of a long list, that is its end. NaN needs them to be text."""
        n = len(self.start)
        if isinstance(value, dict):
            value = tuple(value.values())
        if isinstance(value, int) or getattr(getattr(value, "dtype", None), "kind", "f") != "f":
            return []
        numbers = numbers_of(value, n)
        found = [[repr(float(v)) for v in numbers[1]]] if numbers and len(numbers[1]) == n else []
        if isinstance(value, tuple) and depth == 0:
            found += [part for entry in value[:20] for part in self.returned(entry, 1)]
            found += self.returned(list(value[:n]), 1) if n > 1 else []
        elif not found and hasattr(value, "__len__") and not isinstance(value, str):
            found.append([])  # a table, which cannot be judged
        return found

    def fill(self, role: str) -> object:
        if role in FUNCTION_ROLES + PARTIALS:
            return self.problem_function(role)
        if role in ("x0", "[x0]"):
            is_number = len(self.start) == 1 and not self.program.wants_sequence
            start = self.start[0] if is_number else self.vector(self.start, (len(self.start),))
            return start if role == "x0" else [start]
        if role.startswith("x0["):
            return self.start[int(role[3:-1])]
        if role in ("a", "b"):
            return self.interval[role == "b"]
        return {"tol": self.tol, "digits": max(1, round(-math.log10(self.tol))), "limit": LARGE_LIMIT, "interval": list(self.interval)}[role]

    def vector(self, values: list[float], shape: tuple[int, ...]) -> object:
        if self.program.wants_lists:
            rows = [values[i:i + shape[-1]] for i in range(0, len(values), shape[-1])]
            return rows[0] if len(shape) == 1 else rows
        try:
            numpy = sys.modules.get("numpy") or importlib.import_module("numpy")
        except ImportError:
            raise Refusal(f"a problem in several variables needs NumPy: install it for {sys.executable}") from None
        result = numpy.array(values)
        return result if len(shape) == 1 else result.reshape(shape)

    def problem_function(self, role: str) -> Callable[..., object]:
        component = PARTIALS.index(role) if role in PARTIALS else None
        code, n = FUNCTION_ROLES.index("df" if role in PARTIALS else role), len(self.start)
        recent: dict[bytes, list[float]] = {}  # methods often ask again for the same value

        def ask(x: list[float]) -> list[float]:
            question = array("d", [code, *x]).tobytes()
            answer = recent[question] = recent.pop(question, []) or self.link.evaluate(question)
            if len(recent) > 8:
                del recent[next(iter(recent))]  # the least recently used
            return answer

        def function(*args: Any, **_: object) -> object:
            point = args[0] if args else None
            numbers = numbers_of(point, n)
            if n > 1 and len(args) >= n and numbers and len(numbers[1]) == 1:  # f(x, y)
                numbers = numbers_of(args[:n], n)
            if numbers is None or len(numbers[1]) != n:
                return self.on_grid(args, ask)
            self.count_line()
            self.stream.extend((EVALUATION, code, n, *numbers[1]))
            rank, columns, *values = ask(numbers[1])
            if component is not None:
                return values[component]
            if rank == 0 or len(values) == 1 and (isinstance(point, (int, float)) or not hasattr(point, "__len__")):
                return values[0]
            if rank == 2:
                return self.vector(values, (len(values) // int(columns), int(columns)))
            return self.vector(values, (len(values), 1) if getattr(point, "shape", ()) == (n, 1) else (len(values),))

        return function

    def on_grid(self, args: tuple[Any, ...], ask: Callable[[list[float]], list[float]]) -> object:
        """Evaluates at many points at once, as for a plot. Those are not the method's evaluations."""
        n = len(self.start)
        grids = args[:n] if len(args) >= n else args[0] if args and isinstance(args[0], (list, tuple)) else ()
        if len(grids) != n or not all(getattr(grid, "size", 0) > n and grid.dtype.kind in "fi" for grid in grids):
            size = "one number" if n == 1 else f"{n} numbers"
            raise TypeError(f"the problem's function takes {size}, and is given {repr(args[0])[:60] if args else 'none'}")
        return self.vector([ask(list(x))[2] for x in zip(*(grid.flat for grid in grids))], grids[0].shape)

    def write(self, text: str) -> None:
        self.characters += len(text)
        if self.characters > MAX_PRINTED:
            raise Stopped(f"it prints more than {MAX_PRINTED:,} characters in one iteration")
        self.printed += text[:max(0, KEPT_PRINTED - len(self.printed))]

    def flush_printed(self) -> None:
        if text := " ".join(self.printed.split()):
            self.stream.append(PRINTED)
            self.send(b"P", (text + ("…" if len(self.printed) == KEPT_PRINTED else "")).encode(errors="replace"))
        self.printed = ""

    def count_line(self) -> None:
        self.lines += 1
        if self.lines > MAX_LINES or self.is_abandoned:
            raise Stopped(f"one iteration runs more than {MAX_LINES:,} lines, so a loop here may never end")
        if self.lines % 256 == 0 and time.monotonic() > self.began + ITERATION_SECONDS:
            raise Stopped(f"one iteration takes more than {ITERATION_SECONDS} s, so a loop here may never end")

    def record(self, site: Site, frame: types.FrameType, outcome: int, line: int = 0) -> None:
        self.count_line()
        stream = self.stream
        local = frame.f_locals if site.watched else {}
        for slot, name, newest in site.watched:
            value = local[name] if name in local else frame.f_globals.get(name)
            if newest is not None:
                try:
                    value = eval(newest, frame.f_globals, local)
                except (LookupError, TypeError, NameError):
                    value = None
            columns, values = numbers_of(value, self.most_entries) or (NO_VALUE, [])
            stream.extend((VALUE, slot, columns, len(values), *values))
            if site.is_main and newest is None and not isinstance(value, (int, float)):
                self.arrays[name] = slot, values
        if site.is_in_place and site.is_main:
            for name, (slot, old) in self.arrays.items():
                columns, values = numbers_of(local.get(name, frame.f_globals.get(name)), self.most_entries) or (NO_VALUE, [])
                if values != old:
                    stream.extend((VALUE, slot, columns, len(values), *values))
                    self.arrays[name] = slot, values
        if self.printed:
            self.flush_printed()
        stream.extend((LINE, line or site.line, outcome))

    def send(self, kind: bytes, payload: bytes) -> None:
        if not self.is_abandoned:  # it would be taken for another run's
            self.link.send(kind, payload)

    def send_stream(self) -> None:
        self.send(b"S", self.stream.tobytes())
        del self.stream[:]

    def cut(self) -> None:
        """Begins an iteration, and waits there if no more were asked for."""
        self.stream.append(CUT)
        self.send_stream()  # now, since the watchdog may end the process in the next iteration
        self.wanted -= 1
        if self.wanted <= 0:
            self.paused.release()
            self.park()
        self.link.keep_alive()
        self.lines, self.characters, self.began = 0, 0, time.monotonic()

    # The hooks.

    def enter(self, site: int) -> None:
        frame = sys._getframe(1)
        self.calls += 1
        self.record(self.sites[site], frame, -1, frame.f_back.f_lineno if self.calls > 1 and frame.f_back else 0)
        if self.program.method.recursions:
            self.cut()

    def line(self, site: int) -> None:
        if not self.return_line:
            self.record(self.sites[site], sys._getframe(1), -1)

    def test(self, site: int, condition: object) -> bool:
        holds = bool(condition)
        self.record(self.sites[site], sys._getframe(1), holds)
        return holds

    def main_test(self, site: int, condition: object) -> bool:
        holds = bool(condition)
        if holds:
            self.cut()
        self.record(self.sites[site], sys._getframe(1), holds)
        return holds

    def leave(self) -> None:
        self.stream.append(LEAVE)

    def returning(self, site: int, value: object) -> object:
        if not self.return_line:  # the calls of a recursion that only pass the result on are left out
            self.record(self.sites[site], sys._getframe(1), -1)
            self.return_line = self.sites[site].line if self.sites[site].is_main else 0
        return value


# ---- The user's surroundings

class Absorber(types.ModuleType):
    """Stands in for a plotting library, and for all that comes from one."""

    __all__ = PLOT_CALLS
    __path__: list[str] = []

    def __getattr__(self, name: str) -> Absorber:
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def __call__(self, *args: object, **named: object) -> Absorber:
        return self

    def __getitem__(self, key: object) -> Absorber:
        return self

    def __setitem__(self, key: object, value: object) -> None:
        pass

    def __iter__(self) -> Iterator[Absorber]:
        """Yields as many values as the caller unpacks, as in fig, ax = plt.subplots()."""
        import dis
        frame = sys._getframe(1)
        unpacks = [i for i in dis.get_instructions(frame.f_code) if i.offset == frame.f_lasti and i.opname == "UNPACK_SEQUENCE"]
        return iter([self] * (unpacks[0].argval if unpacks else 1))


class PlotFinder:
    """Imports an Absorber for each plotting library, so that no window opens."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> Optional[importlib.machinery.ModuleSpec]:
        return importlib.machinery.ModuleSpec(name, self, is_package=True) if name.split(".")[0] in PLOTTING else None  # type: ignore[arg-type]

    def create_module(self, spec: importlib.machinery.ModuleSpec) -> Absorber:
        return Absorber(spec.name)

    def exec_module(self, module: Absorber) -> None:
        if module.__name__.endswith("pylab"):  # it also has NumPy's names
            names: dict[str, object] = {}
            exec("import numpy as np\nfrom numpy import *\nfrom numpy.linalg import *", names)
            vars(module).update({name: value for name, value in names.items() if not name.startswith("_")})
            module.__all__ = PLOT_CALLS + [name for name in names if not name.startswith("_")]


class Console(io.TextIOBase):
    """Standard input and output, as the user's code sees them."""

    run: Optional[Run] = None

    def write(self, text: str) -> int:
        if self.run:
            self.run.write(text)
        return len(text)

    def readline(self, size: int = -1) -> NoReturn:  # type: ignore[override]
        raise Stopped("it asks for input, and nobody can type any: make that value an argument")

    def read(self, size: Optional[int] = -1) -> NoReturn:
        self.readline()


def isolate(console: Console) -> None:
    """Keeps the user's code from the terminal and from waiting, and limits its memory."""
    null = os.open(os.devnull, os.O_RDWR)
    os.dup2(null, 0)
    os.dup2(null, 1)
    for name in ("stdin", "stdout", "stderr"):
        setattr(sys, name, console)
    setattr(time, "sleep", lambda seconds: None)
    sys.meta_path.insert(0, PlotFinder())
    warnings.simplefilter("ignore")
    threading.stack_size(8 << 20)
    with contextlib.suppress(ImportError, ValueError, OSError):  # Windows has no such limit
        import resource
        resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY, MAX_MEMORY))


# ---- The protocol

class Link:
    """The pipes to optstep, and the watchdog."""

    def __init__(self) -> None:
        self.input, self.output = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        self.seconds, self.armed = 0.0, 0.0

    def send(self, kind: bytes, payload: bytes) -> None:
        try:
            self.output.write(kind + struct.pack("<I", len(payload)) + payload)
            self.output.flush()
        except OSError:
            os._exit(0)

    def receive(self) -> bytes:
        header = self.input.read(5)
        if len(header) < 5:  # optstep has gone
            os._exit(0)
        return self.input.read(struct.unpack("<I", header[1:])[0])

    def evaluate(self, question: bytes) -> list[float]:
        self.send(b"E", question)
        answer = array("d", self.receive()).tolist()
        self.keep_alive()
        return answer

    def arm(self, seconds: float) -> None:
        """Ends the process with a traceback unless it makes progress. This works even while C code holds the interpreter."""
        self.seconds, self.armed = seconds, time.monotonic()
        faulthandler.dump_traceback_later(seconds, exit=True, file=2)

    def keep_alive(self) -> None:
        if time.monotonic() > self.armed + self.seconds / 10:
            self.arm(self.seconds)


class Server:
    """Answers optstep's requests, one at a time."""

    def __init__(self) -> None:
        self.link, self.console = Link(), Console()
        self.programs: dict[str, Program] = {}
        self.runs: dict[int, Run] = {}  # the one that waited longest is first
        self.library_path = list(sys.path)
        isolate(self.console)

    def program(self, request: Json) -> Program:
        key, folder = json.dumps(request), os.path.dirname(request["path"])
        sys.path[:] = self.library_path + [folder]
        if key not in self.programs:
            for name, module in list(sys.modules.items()):  # a module beside the file may have been edited too
                if os.path.dirname(vars(module).get("__file__") or "") == folder:
                    del sys.modules[name]
            importlib.invalidate_caches()
            try:
                program = Program(request)
            except SyntaxError as error:  # such as a break outside a loop, which only compiling finds
                raise Refusal(f"SyntaxError: {error.msg}", error.lineno or 0) from None
            program.load(dict.fromkeys([*program.binding.roles, *program.binding.values]))
            self.programs = {**dict(list(self.programs.items())[-15:]), key: program}
        return self.programs[key]

    def advance(self, request: Json) -> Json:
        run = self.runs.pop(request["run"], None)
        if run is None and not request.get("program"):
            return {"unknown": True}
        run = run or Run(self.program(request["program"]), request, self.link)
        run.wanted, run.began, self.console.run = request["iterations"], time.monotonic(), run
        self.link.arm(request["seconds"])
        run.resume.release()
        run.paused.acquire()
        self.console.run = None
        run.send_stream()
        answer = {"ending": run.ending}
        if run.ending is None:
            self.runs[request["run"]] = run
        if len(self.runs) > MAX_RUNS:
            oldest = self.runs.pop(next(iter(self.runs)))
            oldest.is_abandoned = True
            oldest.resume.release()
            oldest.paused.acquire()
        return answer

    def serve(self) -> NoReturn:
        while True:
            request = json.loads(self.link.receive())
            self.link.arm(request["loadSeconds"])
            try:
                answer = self.advance(request) if request.get("run") else {"description": self.program(request["program"]).description}
            except Refusal as refusal:
                answer = {"refusal": {"text": str(refusal), "line": refusal.line, "hint": refusal.hint}}
            except (Exception, Stopped) as error:
                answer = {"refusal": {"text": "it could not be analysed: " + explain(error), "line": line_of(error)}}
            faulthandler.cancel_dump_traceback_later()
            self.link.send(b"J", json.dumps(answer).encode())


if __name__ == "__main__":
    Server().serve()
