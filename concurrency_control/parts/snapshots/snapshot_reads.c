/* Plain reads and scans below serializable. They take no lock. */
#include "concurrency_control/engine/lookup.h"
#include "concurrency_control/parts/snapshots/snapshots.h"

/* NULL if the snapshot lacks the row. */
static const void *read_in_snapshot(Txn *txn, Table *table, Row *row) {
    cost_charge(COST_ROW_ACCESS);
    const void *image = version_read(txn, table, row);
    lookup_record_image(txn, table, row->key, image, true);
    return image_is_present(table, image) ? image : NULL;
}

TxnResult lookup_in_snapshot(Txn *txn, Table *table, Key key, const void **image) {
    snapshot_choose(txn);
    Row *row = table_find(table, key);
    if (!row)
        lookup_record_gap(txn, table, key, key, true);
    *image = row ? read_in_snapshot(txn, table, row) : NULL;
    return *image ? TXN_OK : TXN_MISSING;
}

void lookup_scan_snapshot(Txn *txn, Range range, RowVisitor *visit, void *context) {
    snapshot_choose(txn);
    Table *table = range.table;
    BtreeCursor cursor = {0};
    while (range.low <= range.high) {
        Row *row = btree_seek(&table->tree, &table->heap, range.low, &cursor);
        if (range.low < row->key)
            lookup_record_gap(txn, table, range.low, min_u64(row->key - 1, range.high), true);
        if (row->key > range.high)
            return;
        const void *image = read_in_snapshot(txn, table, row);
        if (image && !visit(row->key, image, context))
            return;
        range.low = row->key + 1;
    }
}
