// Azure finds a row, or a range of rows, by its keys. Azurite scans a whole partition for one row and a whole table for a query,
// so it slows down as it fills. These two patches give it the same short cuts. They change which rows it looks at, and no result.
const path = require("node:path");
const { createRequire } = require("node:module");

module.exports = function addIndexes(azuriteEntry) {
  const load = createRequire(azuriteEntry);
  findRowsByTheirRarerKey(load("lokijs").Collection.prototype);
  beginQueriesFromTheirRange(load(path.join(path.dirname(azuriteEntry), "table/persistence/LokiTableMetadataStore")).default.prototype);
};

// Loki uses the index of whichever key a query names first.
function findRowsByTheirRarerKey(collection) {
  const findOne = collection.findOne;
  collection.findOne = function (query) {
    if (query?.PartitionKey === undefined || query.RowKey === undefined) return findOne.call(this, query);
    const matches = key => {
      const [first, last] = this.calculateRange("$eq", key, query[key]);
      return last - first;
    };
    return findOne.call(this, matches("RowKey") < matches("PartitionKey") ? { RowKey: query.RowKey, ...query } : query);
  };
}

// Only for the plain filters that name one partition. Azurite still applies the whole filter to the rows that are left.
function beginQueriesFromTheirRange(store) {
  const onePartition = /^PartitionKey eq '([^']*)'(?: and RowKey ge '([^']*)' and RowKey lt '([^']*)')?$/;
  const query = store.queryTableEntities;
  store.queryTableEntities = function (context, account, table, options, ...more) {
    const [, partition, from, before] = onePartition.exec(options.filter ?? "") ?? [];
    if (partition === undefined) return query.call(this, context, account, table, options, ...more);
    const isInRange = row => from === undefined || (row.RowKey >= from && row.RowKey < before);
    const rowsOf = (...names) => ({
      chain: () => this.getEntityCollection(...names).chain().find({ PartitionKey: partition }).where(isInRange),
    });
    return query.call(Object.create(this, { getEntityCollection: { value: rowsOf } }), context, account, table, options, ...more);
  };
}
