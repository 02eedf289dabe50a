import pandas as pd
from support.storms import maxima_of, stormy, without

from surgemax.hazard.floods.lookup import gaps_to_look_up

COMPLETE = stormy()


def test_a_week_of_the_storm_season_outranks_a_calm_month():
    winters = [(f"{year}-01-20", f"{year}-01-27") for year in range(1991, 1998)]
    summers = [(f"{year}-06-01", f"{year}-07-01") for year in range(1991, 1998)]
    short = ("1999-01-20", "1999-01-21")
    hourly = without(COMPLETE, *winters, *summers, short, ("2005-01-15 10:00", "2005-01-15 18:00"))
    gaps = gaps_to_look_up(hourly, maxima_of(hourly, cut_off=[2005]))
    assert gaps["hours"].tolist() == [168] * 7 + [8]
    assert gaps["end"].iloc[-1] == pd.Timestamp("2005-01-15 17:00")
    assert gaps["why"].iloc[-1].startswith("Cuts off the storm of 2005-01-15")


def test_the_season_of_a_few_great_storms_counts_too():
    hourly = without(COMPLETE, ("1993-09-01", "1993-09-20"), ("1994-05-01", "1994-07-01"))
    for year in (2001, 2009):
        hourly.loc[hourly["time"] == f"{year}-09-10", "level"] += 3
    gaps = gaps_to_look_up(hourly, maxima_of(hourly))
    assert gaps["start"].tolist() == [pd.Timestamp("1993-09-01")]


def test_whole_years_are_whole_seasons_and_no_gaps_give_no_rows():
    hourly = without(COMPLETE, ("1993-07-01", "1996-07-01"))
    assert gaps_to_look_up(hourly, maxima_of(hourly))["why"].tolist() == ["Spans 3.0 storm seasons"]
    assert gaps_to_look_up(COMPLETE, maxima_of(COMPLETE)).empty
