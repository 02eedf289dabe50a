"""The header of each table in a station's folder, which one with no rows keeps."""

HEADERS = {
    "bayes_levels.csv": "estimator,period,level,low,high,interval,bootstrap_failed,predictive,"
    "unscreened,without_doubtful,without_floods,without_cyclones,without_neighbours,long_extrapolation",
    "completeness.csv": "year,month,observed,size",
    "constituents.csv": "constituent,amplitude,phase",
    "cyclones.csv": "storm,name,time,distance_km,wind_kt,surge,missed,title,rough",
    "design_levels.csv": "scenario,start,end,period,level,allowance,datum,extended",
    "fits.csv": "estimator,location,scale,shape,log_likelihood,blocks,converged,reason",
    "flagged_maxima.csv": "year,maximum,time,flags",
    "flags.csv": "start,end,kind,size,detail",
    "flood_days.csv": "threshold,scenario,year,counted,days,chance,level,datum",
    "floods.csv": "time,year,name,level_low,level_high,low,high,used,note,hour_known,date_known",
    "future_levels.csv": "scenario,year,rise,rise_low,rise_high,period,level,chance_of_todays,low,"
    "high,extended,datum",
    "gap_trial.csv": "pattern,estimator,period,bias,rmse,bias_percent,rmse_percent,failed",
    "gaps_to_look_up.csv": "start,end,hours,why,seasons,cut_off",
    "hydrograph.csv": "period,hour,tide,surge,level,datum",
    "largest_surges.csv": "time,surge,flags",
    "maxima.csv": "year,maximum,time,observed,size,ecdf",
    "messages.csv": "weight,concerns,text,code",
    "missingness.csv": "test,statistic,degrees_of_freedom,p_value,calibrated_p_value,outages,"
    "reason",
    "neighbour_storms.csv": "neighbour,time,surge",
    "neighbours.csv": "neighbour,distance_km,years,correlation,used,note",
    "pot_thresholds.csv": "threshold,peaks,level,low,high",
    "projection.csv": "scenario,year,quantile,rise",
    "recommended.csv": "estimator,period,level,low,high,interval,bootstrap_failed,predictive,"
    "unscreened,without_doubtful,without_floods,without_cyclones,without_neighbours,long_extrapolation",
    "return_levels.csv": "estimator,period,level,se,lower,upper,profile_lower,profile_upper,"
    "bootstrap_failed,note",
    "screened_maxima.csv": "year,maximum,time,observed,size,cut_off,coarse,dry,missed_cyclone",
    "screening.csv": "start,end,kind,action,time,surge,detail",
    "second_opinions.csv": "method,period,level,low,high,note",
    "suspicious_outages.csv": "start,end,hours,surge_before,percentile",
    "tidal_datums.csv": "name,level,above_record_zero,datum,first_year,last_year",
    "verdict.csv": "verdict,reason,code,answer",
    "water_levels.csv": "period,year,level,low,high,predictive,chance_30,chance_50,chance_100,"
    "without_floods,without_cyclones,without_neighbours,datum,long_extrapolation",
    "water_maxima.csv": "year,maximum,time,observed,size,cut_off,missed_cyclone",
}
