// Azurite finds one row by scanning its partition, which Azure does not. Preloading this file has it search the shorter
// of its two indexes instead, to show how much of a figure is the emulator's. See docs/performance.md.
const Module = require("node:module");
const load = Module._load;

Module._load = function (name, ...rest) {
  const loaded = load.call(this, name, ...rest);
  if (name === "lokijs") {
    Module._load = load;
    const findOne = loaded.Collection.prototype.findOne;
    loaded.Collection.prototype.findOne = function (query) {
      if (query?.PartitionKey === undefined || query.RowKey === undefined) return findOne.call(this, query);
      const matches = key => {
        const [first, last] = this.calculateRange("$eq", key, query[key]);
        return last - first;
      };
      return findOne.call(this, matches("RowKey") < matches("PartitionKey") ? { RowKey: query.RowKey, ...query } : query);
    };
  }
  return loaded;
};
