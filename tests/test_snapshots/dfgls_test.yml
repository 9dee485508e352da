'ar {''lags'': ''bic'', ''trend'': ''ct''}':
  lags: 0
  max_lags: 16
  nobs: 299
  statistic: t
  trend: ct
'ar {''lags'': 2, ''statistic'': ''p''}':
  lags: 2
  max_lags: null
  nobs: 300
  statistic: p
  trend: c
ar {}:
  lags: 0
  max_lags: 16
  nobs: 299
  statistic: t
  trend: c
bootstrap:
  lags: 0
  max_lags: 16
  method: bootstrap
  n_resamples: 49
  nobs: 299
  rng: 1
  statistic: t
  trend: c
'long {''lags'': ''bic'', ''trend'': ''ct''}':
  lags: 1
  max_lags: 19
  nobs: 510
  statistic: t
  trend: ct
'long {''lags'': 2, ''statistic'': ''p''}':
  lags: 2
  max_lags: null
  nobs: 512
  statistic: p
  trend: c
long {}:
  lags: 9
  max_lags: 19
  nobs: 502
  statistic: t
  trend: c
'noise {''lags'': ''bic'', ''trend'': ''ct''}':
  lags: 0
  max_lags: 16
  nobs: 256
  statistic: t
  trend: ct
'noise {''lags'': 2, ''statistic'': ''p''}':
  lags: 2
  max_lags: null
  nobs: 257
  statistic: p
  trend: c
noise {}:
  lags: 0
  max_lags: 16
  nobs: 256
  statistic: t
  trend: c
'walk {''lags'': ''bic'', ''trend'': ''ct''}':
  lags: 0
  max_lags: 17
  nobs: 399
  statistic: t
  trend: ct
'walk {''lags'': 2, ''statistic'': ''p''}':
  lags: 2
  max_lags: null
  nobs: 400
  statistic: p
  trend: c
walk {}:
  lags: 0
  max_lags: 17
  nobs: 399
  statistic: t
  trend: c
