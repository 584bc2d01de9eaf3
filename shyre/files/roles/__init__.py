"""Deciding which columns of a table hold its nodes, groups, weights and times.

The table may come from a file or from Python. ``edges`` finds these roles in a table of edges, and
``groups`` in one of groups. Both use ``times``. ``account`` then tells the user which columns were
used, and which were not.
"""

from dataclasses import dataclass, field


@dataclass
class Roles:
    """The positions of a table's columns, by what they hold.

    Attributes:
        nodes: each entry is the columns that together name a node, and so most often one. In a
            table of edges or of messages, the first entry is the source, and the rest its targets.
        group: the columns that tell one group from another. With none, each row is a group.
        time, end: the columns that together give a row's time, and those that give its end.
        values: further columns of a group by their meaning, such as its ``probability``.
        lists: whether a cell may list several nodes.
        sent: whether a group is a message, whose first node is its sender.
        sided: whether the first entry of ``nodes`` lists a group's tails, and the second its heads.
        unused_time: the columns that would be the time, if the user asked for times.
    """

    nodes: list[list[int]]
    weight: list[int] = field(default_factory=list)
    group: list[int] = field(default_factory=list)
    time: list[int] = field(default_factory=list)
    end: list[int] = field(default_factory=list)
    values: dict[str, int] = field(default_factory=dict)
    lists: bool = False
    sent: bool = False
    unused_time: list[int] = field(default_factory=list)
    sided: bool = False

    @property
    def node_columns(self) -> list[int]:
        return [column for columns in self.nodes for column in columns]

    def leave_time_unused(self) -> None:
        """Clear ``time`` and ``end``, and keep the time's columns as ``unused_time``."""
        self.unused_time, self.time, self.end = self.time or self.unused_time, [], []
