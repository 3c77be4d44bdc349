export const THESIS =
  'N. K. Dhingra, Optimization and Control of Large-Scale Networked Systems, PhD thesis, University of Minnesota, 2017';

export const ZARE =
  'A. Zare, N. K. Dhingra, M. R. Jovanović and T. T. Georgiou, Structured covariance completion via proximal algorithms, IEEE Conference on Decision and Control, 2017';
