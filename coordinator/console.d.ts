// The types that the console's modules share. Those of the API are generated from openapi.json by `npm run types`.
import type * as ECharts from "echarts";
import type { components } from "./target/openapi";

type Schemas = components["schemas"];

declare global {
  type Allocation = Schemas["Allocation"];
  type AttributeSummary = Schemas["AttributeSummary"];
  type Booking = Schemas["Booking"];
  type BookingPage = Schemas["BookingPage"];
  type Funnel = Schemas["Funnel"];
  type Inspection = Schemas["Inspection"];
  type RefusedFile = Schemas["RefusedFile"];
  type Role = Schemas["Role"];
  type Rule = Schemas["Rule"];
  type Where = Schemas["Where"];
  type Expert = Schemas["Expert"];
  type Explanation = Schemas["Explanation"];
  type Job = Schemas["Job"];
  type JobPage = Schemas["JobPage"];
  type JobRequest = Schemas["JobRequest"];
  type JobStatus = Schemas["Status"];
  type LoadPage = Schemas["LoadPage"];
  type Model = Schemas["Model"];
  type ModelDetail = Schemas["ModelDetail"];
  type Objective = Schemas["Objective"];
  type Pool = Schemas["Pool"];
  type Preview = Schemas["Preview"];
  type Problem = Schemas["Problem"];
  type Reading = Schemas["Reading"];
  type ServiceStatus = Schemas["ServiceStatus"];
  type Solver = Schemas["Solver"];
  type Summary = Schemas["Summary"];
  type Team = Schemas["Team"];

  /** What may go inside an element. Text never becomes markup, and `false`, `null` and `undefined` show nothing. */
  type Child = Node | string | number | false | null | undefined | Child[];

  /** Attributes, and listeners under names such as `onclick`. */
  type Attributes = Record<string, string | number | boolean | undefined | ((event: any) => unknown)>;

  /** One stay at a view's URL. The signal aborts when the user leaves. */
  interface Visit {
    id: string;
    query: URLSearchParams;
    signal: AbortSignal;
  }

  type ChartOption = ECharts.EChartsOption;
  type EChartsInstance = ECharts.EChartsType;

  interface Window {
    echarts: typeof ECharts;
    SwaggerUIBundle(options: object): unknown;
  }
}
