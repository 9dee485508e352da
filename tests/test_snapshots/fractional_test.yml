'ar {''d'': 0.4, ''lags'': 0}':
  alternative: two-sided
  d: 0.4
  lags: 0
  nobs: 300
  trend: c
'ar {''d'': 1, ''trend'': ''ct'', ''alternative'': ''less''}':
  alternative: less
  d: 1.0
  lags: 5
  nobs: 294
  trend: ct
ar {}:
  alternative: two-sided
  d: 0.0
  lags: 5
  nobs: 294
  trend: c
bootstrap:
  alternative: two-sided
  d: 0.0
  lags: 5
  method: bootstrap
  n_resamples: 49
  nobs: 294
  rng: 1
  trend: c
'long {''d'': 0.4, ''lags'': 0}':
  alternative: two-sided
  d: 0.4
  lags: 0
  nobs: 512
  trend: c
'long {''d'': 1, ''trend'': ''ct'', ''alternative'': ''less''}':
  alternative: less
  d: 1.0
  lags: 6
  nobs: 505
  trend: ct
long {}:
  alternative: two-sided
  d: 0.0
  lags: 6
  nobs: 505
  trend: c
'noise {''d'': 0.4, ''lags'': 0}':
  alternative: two-sided
  d: 0.4
  lags: 0
  nobs: 257
  trend: c
'noise {''d'': 1, ''trend'': ''ct'', ''alternative'': ''less''}':
  alternative: less
  d: 1.0
  lags: 5
  nobs: 251
  trend: ct
noise {}:
  alternative: two-sided
  d: 0.0
  lags: 5
  nobs: 251
  trend: c
'walk {''d'': 0.4, ''lags'': 0}':
  alternative: two-sided
  d: 0.4
  lags: 0
  nobs: 400
  trend: c
'walk {''d'': 1, ''trend'': ''ct'', ''alternative'': ''less''}':
  alternative: less
  d: 1.0
  lags: 5
  nobs: 394
  trend: ct
walk {}:
  alternative: two-sided
  d: 0.0
  lags: 5
  nobs: 394
  trend: c
