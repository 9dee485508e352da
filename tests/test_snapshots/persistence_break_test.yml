'ar {''d'': 0.7, ''trim'': 0.1}':
  d: 0.7
  nobs: 300
  statistic: cusum
  trim: 0.1
'ar {''statistic'': ''regression''}':
  d: null
  nobs: 300
  statistic: regression
  trim: 0.2
ar {}:
  d: null
  nobs: 300
  statistic: cusum
  trim: 0.2
bootstrap:
  d: null
  method: bootstrap
  n_resamples: 49
  nobs: 300
  rng: 1
  statistic: cusum
  trim: 0.2
'long {''d'': 0.7, ''trim'': 0.1}':
  d: 0.7
  nobs: 512
  statistic: cusum
  trim: 0.1
'long {''statistic'': ''regression''}':
  d: null
  nobs: 512
  statistic: regression
  trim: 0.2
long {}:
  d: null
  nobs: 512
  statistic: cusum
  trim: 0.2
'noise {''d'': 0.7, ''trim'': 0.1}':
  d: 0.7
  nobs: 257
  statistic: cusum
  trim: 0.1
'noise {''statistic'': ''regression''}':
  d: null
  nobs: 257
  statistic: regression
  trim: 0.2
noise {}:
  d: null
  nobs: 257
  statistic: cusum
  trim: 0.2
'walk {''d'': 0.7, ''trim'': 0.1}':
  d: 0.7
  nobs: 400
  statistic: cusum
  trim: 0.1
'walk {''statistic'': ''regression''}':
  d: null
  nobs: 400
  statistic: regression
  trim: 0.2
walk {}:
  d: null
  nobs: 400
  statistic: cusum
  trim: 0.2
