# The paper: McVittie and Murphy, arXiv:2506.15970. Every value here is also the default.
# docs/configuration.md lists all the keys; docs/downloads.md shows other sources.

stations: # a list of your own replaces this one
  - id: saint_john
    name: Saint John
    service: gesla
    record: saint_john-65-can-meds
    years: [1941, 2023]
    latitude: 45.2546
    longitude: -66.0598
  - id: yarmouth
    name: Yarmouth
    service: gesla
    record: yarmouth-365-can-meds
    years: [1965, 2023]
    latitude: 43.8333
    longitude: -66.1167
  - id: port_aux_basques
    name: Port-aux-Basques
    service: gesla
    record: port_aux_basques-665-can-meds
    years: [1959, 2023]
    latitude: 47.567
    longitude: -59.133

seed: 1
return_periods: [20, 50, 100]

bootstrap:
  replicates: 2000

simulation:
  replicates: 1000 # converged replicates per setting
  distributions: [exponential, t, beta]
  blocks: [25, 50, 100]
  pbm: [0.2, 0.5, 0.8] # scenarios I and III: probability that a block has gaps
  pm: [0.05, 0.2, 0.35] # scenarios I and III: expected share missing in such a block
  apm: [0.05, 0.15, 0.25] # scenario II: mean probability that a value is missing
  block_sizes_ii: [50, 100]
