"""The trend of readings, and when it reaches a threshold. Times may be in any one unit."""

from reliability.monitoring._forecast import Forecast, forecast_crossing
from reliability.monitoring._trend import Trend, fit_trend

__all__ = ["Forecast", "Trend", "fit_trend", "forecast_crossing"]
