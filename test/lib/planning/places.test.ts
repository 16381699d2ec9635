import { expect, it } from "vitest";
import { byRegion, lockerLocations } from "../../../lib/planning/places.ts";

const stockAt = (...locations) => locations.map((location) => ({ location }));
const TWO = ["North", "North East"];

it.each([
  ["its own name", TWO, ["north east", "Depot"], [], [undefined, "north east"]],
  [
    "the only name that holds its words",
    ["North", "South"],
    ["Locker (north)", "Southampton"],
    [],
    ["Locker (north)", undefined],
  ],
  ["being a lone region's only one", [""], ["Depot"], [], ["Depot"]],
  ["a name that is given", [""], ["A=B", "Depot"], ["a=b"], ["A=B"]],
  ["a pair that is given", TWO, ["North", "Leeds"], ["north east = leeds"], ["North", "Leeds"]],
  ["nothing, in a file with none", TWO, [], [], [undefined, undefined]],
])("finds a locker's location by %s", (_, regions, locations, given, found) =>
  expect(lockerLocations(regions, stockAt(...locations), given)).toEqual(found),
);

it.each([
  [["North"], ["North A", "North B"], [], 'locations are "North A", "North B". Pass --location NAME.'],
  [TWO, ["Depot"], [], "Pass --location REGION=NAME for each region."],
  [TWO, ["Depot"], ["Depot"], "names none of the plan's regions"],
  [["North"], [], ["Depot"], "which the stock does not have. The stock has no location column."],
])("refuses %j with stock at %j and the locations %j", (regions, locations, given, message) =>
  expect(() => lockerLocations(regions, stockAt(...locations), given)).toThrow(message),
);

it("sorts rows by their region, or else by their location", () => {
  const rows = [
    { region: "north", location: "Leeds" },
    { location: "Leeds" },
    { location: "Depot" },
    { region: "West" },
  ];
  expect(byRegion(rows, TWO, [undefined, "Leeds"], "stock")).toEqual({
    lists: [[rows[0]], [rows[1]]],
    others: ["Depot", "West"],
  });
  expect(byRegion([{}], ["North"], [], "stock").lists).toEqual([[{}]]);
  expect(byRegion([{}], ["North", ""], [], "stock").lists).toEqual([[], [{}]]);
  expect(() => byRegion([{}], TWO, [], "stock")).toThrow("stock does not say which of the plan's 2 regions");
});
