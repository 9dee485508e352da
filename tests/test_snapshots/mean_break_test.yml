'ar {''d'': 0.2, ''trim'': 0.1}':
  d: 0.2
  nobs: 300
  statistic: wald
  trim: 0.1
'ar {''statistic'': ''cusum''}':
  d: null
  nobs: 300
  statistic: cusum
  trim: 0.15
'ar {''statistic'': ''self-normalised''}':
  d: null
  nobs: 300
  statistic: self-normalised
  trim: 0.15
'ar {''statistic'': ''wilcoxon''}':
  d: null
  nobs: 300
  statistic: wilcoxon
  trim: 0.15
ar {}:
  d: null
  nobs: 300
  statistic: wald
  trim: 0.15
bootstrap:
  d: null
  method: bootstrap
  n_resamples: 49
  nobs: 300
  rng: 1
  statistic: wald
  trim: 0.15
'long {''d'': 0.2, ''trim'': 0.1}':
  d: 0.2
  nobs: 512
  statistic: wald
  trim: 0.1
'long {''statistic'': ''cusum''}':
  d: null
  nobs: 512
  statistic: cusum
  trim: 0.15
'long {''statistic'': ''self-normalised''}':
  d: null
  nobs: 512
  statistic: self-normalised
  trim: 0.15
'long {''statistic'': ''wilcoxon''}':
  d: null
  nobs: 512
  statistic: wilcoxon
  trim: 0.15
long {}:
  d: null
  nobs: 512
  statistic: wald
  trim: 0.15
'noise {''d'': 0.2, ''trim'': 0.1}':
  d: 0.2
  nobs: 257
  statistic: wald
  trim: 0.1
'noise {''statistic'': ''cusum''}':
  d: null
  nobs: 257
  statistic: cusum
  trim: 0.15
'noise {''statistic'': ''self-normalised''}':
  d: null
  nobs: 257
  statistic: self-normalised
  trim: 0.15
'noise {''statistic'': ''wilcoxon''}':
  d: null
  nobs: 257
  statistic: wilcoxon
  trim: 0.15
noise {}:
  d: null
  nobs: 257
  statistic: wald
  trim: 0.15
'walk {''d'': 0.2, ''trim'': 0.1}':
  d: 0.2
  nobs: 400
  statistic: wald
  trim: 0.1
'walk {''statistic'': ''cusum''}':
  d: null
  nobs: 400
  statistic: cusum
  trim: 0.15
'walk {''statistic'': ''self-normalised''}':
  d: null
  nobs: 400
  statistic: self-normalised
  trim: 0.15
'walk {''statistic'': ''wilcoxon''}':
  d: null
  nobs: 400
  statistic: wilcoxon
  trim: 0.15
walk {}:
  d: null
  nobs: 400
  statistic: wald
  trim: 0.15
