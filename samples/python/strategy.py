"""Nearest frontier: each robot heads for the nearest unexplored side that
no other robot has claimed, and all go home when none is left.

    bfdn run --strategy-command "python3 strategy.py"

Standard output is for answers alone. Print anything else to standard error.
"""

from __future__ import annotations

import json
import sys
from collections import deque
from collections.abc import Iterator
from typing import Any

VERSION = 1
ROOT = 0

Message = dict[str, Any]


class NearestFrontier:
    def __init__(self) -> None:
        # By node: the neighbour beyond each known side, and the other sides.
        self.neighbours: dict[int, dict[int, int]] = {}
        self.unexplored: dict[int, set[int]] = {}

    def learn(self, request: Message) -> None:
        for node in request["nodes"]:
            self.neighbours[node["node"]] = {}
            self.unexplored[node["node"]] = set(node["open"])
        for edge in request["edges"]:
            self.link(edge["from"], edge["side"], edge["to"])
            self.link(edge["to"], edge["backSide"], edge["from"])

    def link(self, node: int, side: int, neighbour: int) -> None:
        self.neighbours[node][side] = neighbour
        self.unexplored[node].discard(side)

    def search(self, start: int) -> Iterator[tuple[int, int | None]]:
        """Each node, nearest first, with the first side of the way to it."""
        first_side: dict[int, int | None] = {start: None}
        queue = deque([start])
        while queue:
            node = queue.popleft()
            yield node, first_side[node]
            for side, neighbour in self.neighbours[node].items():
                if neighbour not in first_side:
                    way = side if node == start else first_side[node]
                    first_side[neighbour] = way
                    queue.append(neighbour)

    def decide(self, robots: list[Message]) -> Iterator[Message]:
        frontier = {
            (node, side)
            for node, sides in self.unexplored.items()
            for side in sides
        }
        free = frontier - {(robot["node"], robot["side"]) for robot in robots}
        waiting = [robot for robot in robots if robot["waiting"]]
        # A robot that stands at the frontier has the first claim to it.
        waiting.sort(key=lambda robot: not self.unexplored[robot["node"]])
        for robot in waiting:
            if frontier:
                # With every side claimed, it follows to be near what is found.
                target, side = self.claim(robot["node"], free)
            else:
                target, side = ROOT, dict(self.search(robot["node"]))[ROOT]
            if side is not None:
                yield {"robot": robot["robot"], "side": side, "target": target}

    def claim(
        self, start: int, free: set[tuple[int, int]]
    ) -> tuple[int, int | None]:
        """The node to head for, and the side to leave by, if any."""
        for node, way in self.search(start):
            for side in sorted(self.unexplored[node]):
                if not free:
                    return node, way
                if (node, side) in free:
                    free.remove((node, side))
                    return node, side if way is None else way
        return start, None


def main() -> None:
    strategy = NearestFrontier()
    for line in sys.stdin:
        request: Message = json.loads(line)
        if request["type"] == "start":
            if request["version"] != VERSION:
                sys.exit(f"cannot read version {request['version']}")
            strategy = NearestFrontier()
        elif request["type"] == "decide":
            strategy.learn(request)
            moves = list(strategy.decide(request["robots"]))
            answer = {"id": request["id"], "moves": moves}
            print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
