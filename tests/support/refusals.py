"""Bad input must end in a message, and not in a crash."""

import pytest


class Refusal(Exception):
    """A program stopped in the way that it promises for bad input."""

    def __init__(self, message, output, status):
        super().__init__(output)
        self.message, self.output, self.status = message, output, status


def refusal(program, *arguments, **options):
    """The message with which `run`, `section` or a function that calls them must refuse."""
    with pytest.raises(Refusal) as caught:
        program(*arguments, **options)
    return caught.value.message
