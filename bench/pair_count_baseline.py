"""Prints the seconds that Corrfunc and TreeCorr take for one marked pair count: pair_count_baseline.py TABLE R_MAX.

They use 32 bins and no edge correction, and neither Python's start nor the reading of the table is counted. All of that
favours them.
"""
import sys
import timeit

import numpy as np
import treecorr
from Corrfunc.theory import DD

BINS = 32
LEAST_DISTANCE = 1e-6

x, y, marks = np.ascontiguousarray(np.loadtxt(sys.argv[1], delimiter=",", skiprows=1).T)
r_max = float(sys.argv[2])


def with_corrfunc() -> None:
    DD(autocorr=1, nthreads=1, binfile=np.linspace(LEAST_DISTANCE, r_max, BINS + 1), X1=x, Y1=y, Z1=np.zeros_like(x),
       weights1=marks, weight_type="pair_product", periodic=False)


def with_treecorr() -> None:
    counter = treecorr.KKCorrelation(bin_type="Linear", nbins=BINS, min_sep=LEAST_DISTANCE, max_sep=r_max, bin_slop=0)
    counter.process(treecorr.Catalog(x=x, y=y, k=marks), num_threads=1)


print(*(min(timeit.repeat(work, number=1, repeat=2)) for work in (with_corrfunc, with_treecorr)))
