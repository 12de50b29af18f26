"""The Fourier sparsity."""

import numpy as np

from qqtui.classical.polynomials import fourier_spectrum, fourier_sums, negative_code
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.model import Witness
from qqtui.knowledge.measures.witnesses.numbering import Numbering
from qqtui.knowledge.measures.witnesses.polynomials import described


def value(function: BooleanFunction) -> int:
    core = function.reduced()
    if core.symmetric:
        return fourier_spectrum(core).term_count
    return int(np.count_nonzero(fourier_sums(core, negative_code(core))))


def witness(function: BooleanFunction) -> Witness:
    numbering = Numbering(function)
    text, data = described(numbering, fourier_spectrum(numbering.core), "s")
    return Witness(("(-1)^f is this sum, with a term for each coefficient:", *text), data)
