import { CustomChart, GraphChart, LineChart, ScatterChart } from "echarts/charts";
import { DataZoomSliderComponent, GridSimpleComponent, LegendPlainComponent, MarkLineComponent, TooltipComponent } from "echarts/components";
import { init, use } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";

use([CustomChart, GraphChart, LineChart, ScatterChart, DataZoomSliderComponent, GridSimpleComponent, LegendPlainComponent, MarkLineComponent, TooltipComponent, SVGRenderer]);

export { init };
