'ar {''shift'': ''both'', ''lags'': 2, ''trim'': 0.1}':
  lags: 2
  max_lags: null
  nobs: 297
  shift: both
  trim: 0.1
'ar {''shift'': ''trend'', ''lags'': ''bic''}':
  lags: 0
  max_lags: 16
  nobs: 299
  shift: trend
  trim: 0.15
ar {}:
  lags: 0
  max_lags: 16
  nobs: 299
  shift: level
  trim: 0.15
bootstrap:
  lags: 0
  max_lags: 16
  method: bootstrap
  n_resamples: 49
  nobs: 299
  rng: 1
  shift: level
  trim: 0.15
'long {''shift'': ''both'', ''lags'': 2, ''trim'': 0.1}':
  lags: 2
  max_lags: null
  nobs: 509
  shift: both
  trim: 0.1
'long {''shift'': ''trend'', ''lags'': ''bic''}':
  lags: 1
  max_lags: 19
  nobs: 510
  shift: trend
  trim: 0.15
long {}:
  lags: 9
  max_lags: 19
  nobs: 502
  shift: level
  trim: 0.15
'noise {''shift'': ''both'', ''lags'': 2, ''trim'': 0.1}':
  lags: 2
  max_lags: null
  nobs: 254
  shift: both
  trim: 0.1
'noise {''shift'': ''trend'', ''lags'': ''bic''}':
  lags: 0
  max_lags: 16
  nobs: 256
  shift: trend
  trim: 0.15
noise {}:
  lags: 0
  max_lags: 16
  nobs: 256
  shift: level
  trim: 0.15
'walk {''shift'': ''both'', ''lags'': 2, ''trim'': 0.1}':
  lags: 2
  max_lags: null
  nobs: 397
  shift: both
  trim: 0.1
'walk {''shift'': ''trend'', ''lags'': ''bic''}':
  lags: 0
  max_lags: 17
  nobs: 399
  shift: trend
  trim: 0.15
walk {}:
  lags: 0
  max_lags: 17
  nobs: 399
  shift: level
  trim: 0.15
