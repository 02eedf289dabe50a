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
    # holds: water                  # or surge, for residuals or a model's output with no tide
    # shift: [{from: 2019-01-01, by: 0.27}]   # metres added to a stretch on another datum
    # neighbours: [providence]      # ids of other stations in this list
    # output_datum: {name: NAVD88, height: 0.75}   # above the record's zero; or MSL, MHHW, MLLW
    # epoch: [1983, 2001]           # years of the tidal datums; by default the last 19
    # thresholds: {quay: 1.5}       # metres on the output datum, for flood days
    # accept: {poor_fit: The odd years are hurricanes}   # a reason's code, and your answer

  # A station to download. Services: gesla, noaa, uhslc, chs.
  # - id: providence
  #   service: noaa
  #   record: "8454000"
  #   years: [1938, 2020]

# Everything below shows its default. docs/configuration.md lists every key.
# seed: 1
# return_periods: [20, 50, 100]
# surge: residual                   # or skew, which clock errors hardly affect
# display_units: m                  # or ft, on the sheet and the screen
# design:
#   life: [2030, 2080]              # first and last year of the structure
#   period: null                    # the return period that is graded; null is the longest
#   scenarios: [ssp126, ssp245, ssp585]
# prior:
#   weather: true                   # a short record's ordinary storms inform its fit
# blocks:
#   first_month: 1                  # 7 keeps a northern winter in one block
# bootstrap:
#   replicates: 2000
