"""Stands in for the kernels, which take too long to compile in each test. All else about it is real."""

from linedesign.solvers.runtime.compilation import load_or_compile
from linedesign.solvers.runtime.engine import Kernel


def double(number):
    return 2 * number


KERNEL = Kernel(double)


def compile_it():
    load_or_compile(KERNEL.name, lambda: KERNEL.compiled(21))
