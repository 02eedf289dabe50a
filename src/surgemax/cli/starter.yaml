# surgemax settings. List your stations, then run: surgemax run stations
# Lines that start with # are comments. Indent with spaces.

stations:
  # A station from your own files. Formats are recognised by their content.
  - id: my_gauge                    # names its folder under results/stations/
    name: My gauge                  # any text
    files: [data/my_gauge/*]        # paths or globs, from this folder
    # latitude: 45.25               # needed for cyclones and sea-level rise
    # longitude: -66.06             # east is positive
    # timezone: UTC                 # where the files do not say, such as -04:00 or America/Halifax
    # units: m                      # where the files do not say: m, cm, mm or ft
    # exclude: [[1999-03-01, 1999-03-20]]   # periods to treat as gaps
    # keep: [[2000-04-19, 2000-04-20]]      # real water, whatever the screening says
    # floods: [{time: 1954-08-31, level: [4.9, 5.2]}]   # missed; UTC, metres on its datum
    # floods_complete: {above: 4.0, since: 1938}   # no other flood passed this level unrecorded

  # A station to download. Services: gesla, noaa, uhslc, chs.
  # - id: providence
  #   service: noaa
  #   record: "8454000"
  #   years: [1938, 2020]

# Everything below shows its default. docs/configuration.md lists every key.
# seed: 1
# return_periods: [20, 50, 100]
# surge: residual                   # or skew, which clock errors hardly affect
# design:
#   life: [2030, 2080]              # first and last year of the structure
#   scenarios: [ssp126, ssp245, ssp585]
# blocks:
#   first_month: 1                  # 7 keeps a northern winter in one block
# bootstrap:
#   replicates: 2000
