"""Greedy selection: each round, keep the candidate that scores best."""

from collections.abc import Iterator

from .problem import Problem


def greedy(problem: Problem) -> Iterator[int]:
    """Yield the picks of the paper's Algorithm 2."""
    while True:
        nodes = problem.remaining()
        yield int(nodes[problem.loss.winner(problem.scores(nodes))])
