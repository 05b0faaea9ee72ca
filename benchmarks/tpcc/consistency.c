/* Each table is read into sums for its warehouses, districts, customers and orders. */
#include "consistency.h"

#include <inttypes.h>

#include "system/runtime/memory.h"
#include "tables.h"

#define CONDITIONS 12

static const char *const violations[CONDITIONS + 1] = {
    [1] = "w_ytd is not the sum of d_ytd",
    [2] = "d_next_o_id does not follow the last order",
    [3] = "new_order has a gap",
    [4] = "o_ol_cnt does not sum to the lines",
    [5] = "o_carrier_id disagrees with new_order",
    [6] = "o_ol_cnt is not the order's lines",
    [7] = "ol_delivery_d disagrees with o_carrier_id",
    [8] = "w_ytd is not the sum of h_amount",
    [9] = "d_ytd is not the sum of h_amount",
    [10] = "c_balance is not deliveries less payments",
    [11] = "delivered orders are not 2100 + c_delivery_cnt",
    [12] = "c_balance + c_ytd_payment is not deliveries",
};

typedef struct OrderSums {
    int16_t customer;
    int8_t lines;
    bool has_carrier, is_new, is_indexed;
} OrderSums;

typedef struct CustomerSums {
    int64_t delivered, paid, payments;
} CustomerSums;

typedef struct DistrictSums {
    int64_t ytd, paid;
    int64_t order_count, last_order, promised_lines, lines, deliveries;
    int64_t new_count, first_new, last_new;
    OrderSums *orders; /* by id, from 1 to order_count */
    CustomerSums customers[TPCC_CUSTOMERS + 1];
} DistrictSums;

/* The first place where a condition fails. Its later parts may be 0. */
typedef struct Place {
    int warehouse, district, id;
} Place;

typedef struct Audit {
    DistrictSums *districts;
    Place failures[CONDITIONS + 1];
    int64_t rows; /* visited in the current table */
    /* Weighted by stock key: what the new lines took, less what the stock rows say. */
    uint64_t stock_balance;
    TpccTotals totals;
    Error fault; /* the first that is none of the twelve */
} Audit;

static void expect(Audit *audit, int condition, bool holds, Place place) {
    if (!holds && !audit->failures[condition].warehouse)
        audit->failures[condition] = place;
}

/* Always true, so that a visitor can return it and go on to the next row. */
static bool note_fault(Audit *audit, const Table *table, Key key, const char *problem) {
    if (!audit->fault.text[0])
        error_set(&audit->fault, "%s row %#" PRIx64 " %s", table_schema(table)->name, key, problem);
    return true;
}

static bool note_stray(Audit *audit, const Table *table, Key key) {
    return note_fault(audit, table, key, "has a wrong id");
}

static bool is_id(int64_t id, int64_t count) {
    return id >= 1 && id <= count;
}

/* These three return NULL for a wrong id, or if they are given NULL. */

static DistrictSums *district_sums(const Audit *audit, int warehouse, int district) {
    if (!is_id(warehouse, tpcc.warehouse_count) || !is_id(district, TPCC_DISTRICTS))
        return NULL;
    return &audit->districts[(warehouse - 1) * TPCC_DISTRICTS + district - 1];
}

static CustomerSums *customer_sums(DistrictSums *district, int id) {
    return district && is_id(id, TPCC_CUSTOMERS) ? &district->customers[id] : NULL;
}

static OrderSums *order_sums(const DistrictSums *district, int id) {
    return district && is_id(id, district->order_count) ? &district->orders[id] : NULL;
}

static uint64_t weigh_stock(Key key, int64_t units, int64_t lines, int64_t remote_lines) {
    uint64_t weight = mix_u64(key);
    return weight * units + mix_u64(weight) * lines + mix_u64(~weight) * remote_lines;
}

static bool count_order(Key key, const void *row, void *context) {
    const Order *order = row;
    Audit *audit = context;
    DistrictSums *district = district_sums(audit, order->o_w_id, order->o_d_id);
    if (!customer_sums(district, order->o_c_id) ||
        key != tpcc_order_key(tpcc_district_key(order->o_w_id, order->o_d_id), order->o_id))
        return note_stray(audit, tpcc.orders, key);
    district->order_count++;
    district->promised_lines += order->o_ol_cnt;
    if (order->o_id > district->last_order)
        district->last_order = order->o_id;
    audit->totals.orders++;
    return true;
}

static bool sum_order(Key key, const void *row, void *context) {
    const Order *order = row;
    OrderSums *sums = order_sums(district_sums(context, order->o_w_id, order->o_d_id), order->o_id);
    if (!sums)
        return note_fault(context, tpcc.orders, key, "follows a missing order");
    sums->customer = (int16_t)order->o_c_id;
    sums->has_carrier = order->o_carrier_id != 0;
    return true;
}

static bool sum_new_order(Key key, const void *row, void *context) {
    const NewOrder *waiting = row;
    Place place = {waiting->no_w_id, waiting->no_d_id, waiting->no_o_id};
    DistrictSums *district = district_sums(context, place.warehouse, place.district);
    if (!district ||
        key != tpcc_order_key(tpcc_district_key(place.warehouse, place.district), place.id))
        return note_stray(context, tpcc.new_order, key);
    if (!district->new_count++ || place.id < district->first_new)
        district->first_new = place.id;
    if (place.id > district->last_new)
        district->last_new = place.id;
    OrderSums *order = order_sums(district, place.id);
    expect(context, 5, order, place);
    if (order)
        order->is_new = true;
    return true;
}

static bool sum_line(Key key, const void *row, void *context) {
    const OrderLine *line = row;
    Audit *audit = context;
    Place place = {line->ol_w_id, line->ol_d_id, line->ol_o_id};
    DistrictSums *district = district_sums(audit, place.warehouse, place.district);
    Key order_key = tpcc_order_key(tpcc_district_key(place.warehouse, place.district), place.id);
    if (!district || key != tpcc_line_key(order_key, line->ol_number))
        return note_stray(audit, tpcc.order_line, key);
    district->lines++;
    if (place.id > TPCC_LOADED_ORDERS)
        audit->stock_balance +=
            weigh_stock(tpcc_stock_key(line->ol_supply_w_id, line->ol_i_id), line->ol_quantity, 1,
                        line->ol_supply_w_id != line->ol_w_id);
    OrderSums *order = order_sums(district, place.id);
    CustomerSums *customer = order ? customer_sums(district, order->customer) : NULL;
    expect(audit, 6, customer, place);
    if (!customer)
        return true;
    order->lines++;
    expect(audit, 7, (line->ol_delivery_d != 0) == order->has_carrier, place);
    if (line->ol_delivery_d)
        customer->delivered += line->ol_amount;
    return true;
}

static bool sum_history(Key key, const void *row, void *context) {
    const HistoryRow *history = row;
    Audit *audit = context;
    DistrictSums *district = district_sums(audit, history->h_w_id, history->h_d_id);
    CustomerSums *customer =
        customer_sums(district_sums(audit, history->h_c_w_id, history->h_c_d_id), history->h_c_id);
    if (!district || !customer)
        return note_stray(audit, tpcc.history, key);
    district->paid += history->h_amount;
    customer->paid += history->h_amount;
    customer->payments++;
    if (key >= tpcc_history_key(0, 0)) {
        audit->totals.payments++;
        audit->totals.paid += history->h_amount;
    }
    return true;
}

static bool sum_stock(Key key, const void *row, void *context) {
    const Stock *stock = row;
    Audit *audit = context;
    audit->rows++;
    audit->totals.units += stock->s_ytd;
    audit->stock_balance -= weigh_stock(key, stock->s_ytd, stock->s_order_cnt, stock->s_remote_cnt);
    if (stock->s_quantity < 10 || stock->s_quantity > 100)
        note_fault(audit, tpcc.stock, key, "has an s_quantity outside 10 to 100");
    return true;
}

static bool check_index_entry(Key key, const void *row, void *context) {
    int32_t id = ((const IndexEntry *)row)->id;
    Key district = tpcc_district_of_customer_order(key);
    int warehouse = (int)(district >> TPCC_DISTRICT_BITS);
    int number = (int)(district - tpcc_district_key(warehouse, 0));
    OrderSums *order = order_sums(district_sums(context, warehouse, number), id);
    if (!order || key != tpcc_customer_order_key(tpcc_customer_key(district, order->customer), id))
        return note_stray(context, tpcc.orders_by_customer, key);
    order->is_indexed = true;
    return true;
}

static bool check_order(Key key, const void *row, void *context) {
    const Order *order = row;
    Place place = {order->o_w_id, order->o_d_id, order->o_id};
    const OrderSums *sums =
        order_sums(district_sums(context, place.warehouse, place.district), place.id);
    if (!sums)
        return true; /* sum_order has reported it */
    expect(context, 5, sums->is_new != sums->has_carrier, place);
    expect(context, 6, sums->lines == order->o_ol_cnt, place);
    return sums->is_indexed || note_fault(context, tpcc.orders, key, "is not in its index");
}

static bool check_customer(Key key, const void *row, void *context) {
    const Customer *customer = row;
    Audit *audit = context;
    Place place = {customer->c_w_id, customer->c_d_id, customer->c_id};
    DistrictSums *district = district_sums(audit, place.warehouse, place.district);
    const CustomerSums *sums = customer_sums(district, place.id);
    if (!sums)
        return note_stray(audit, tpcc.customer, key);
    audit->rows++;
    audit->totals.deliveries += customer->c_delivery_cnt;
    district->deliveries += customer->c_delivery_cnt;
    expect(audit, 10, customer->c_balance == sums->delivered - sums->paid, place);
    expect(audit, 12, customer->c_balance + customer->c_ytd_payment == sums->delivered, place);
    if (customer->c_payment_cnt != sums->payments)
        note_fault(audit, tpcc.customer, key, "has a c_payment_cnt that history does not bear out");
    return true;
}

static bool check_district(Key key, const void *row, void *context) {
    const District *district = row;
    Audit *audit = context;
    Place place = {district->d_w_id, district->d_id, 0};
    DistrictSums *sums = district_sums(audit, place.warehouse, place.district);
    if (!sums)
        return note_stray(audit, tpcc.district, key);
    audit->rows++;
    sums->ytd = district->d_ytd;
    expect(audit, 2, district->d_next_o_id == sums->last_order + 1, place);
    if (sums->new_count) {
        expect(audit, 2, district->d_next_o_id == sums->last_new + 1, place);
        expect(audit, 3, sums->last_new - sums->first_new + 1 == sums->new_count, place);
    }
    expect(audit, 4, sums->promised_lines == sums->lines, place);
    expect(audit, 9, district->d_ytd == sums->paid, place);
    expect(audit, 11,
           sums->order_count - sums->new_count == TPCC_LOADED_DELIVERED + sums->deliveries, place);
    return true;
}

static bool check_warehouse(Key key, const void *row, void *context) {
    const Warehouse *warehouse = row;
    Audit *audit = context;
    const DistrictSums *districts = district_sums(audit, warehouse->w_id, 1);
    if (!districts)
        return note_stray(audit, tpcc.warehouse, key);
    audit->rows++;
    int64_t ytd = 0, paid = 0;
    for (unsigned i = 0; i < TPCC_DISTRICTS; i++) {
        ytd += districts[i].ytd;
        paid += districts[i].paid;
    }
    expect(audit, 1, warehouse->w_ytd == ytd, (Place){.warehouse = warehouse->w_id});
    expect(audit, 8, warehouse->w_ytd == paid, (Place){.warehouse = warehouse->w_id});
    return true;
}

static void visit_fixed_table(Audit *audit, const Table *table, RowVisitor *visit) {
    const Schema *schema = table_schema(table);
    audit->rows = 0;
    table_for_each(table, visit, audit);
    if (audit->rows != (int64_t)schema->loaded_rows && !audit->fault.text[0])
        error_set(&audit->fault, "%s has %" PRId64 " rows, not %" PRIu64, schema->name, audit->rows,
                  schema->loaded_rows);
}

/* Each step needs the sums of those before it. */
static void visit_tables(Audit *audit) {
    table_for_each(tpcc.orders, sum_order, audit);
    table_for_each(tpcc.new_order, sum_new_order, audit);
    table_for_each(tpcc.order_line, sum_line, audit);
    table_for_each(tpcc.history, sum_history, audit);
    table_for_each(tpcc.orders_by_customer, check_index_entry, audit);
    table_for_each(tpcc.orders, check_order, audit);
    visit_fixed_table(audit, tpcc.customer, check_customer);
    visit_fixed_table(audit, tpcc.district, check_district);
    visit_fixed_table(audit, tpcc.warehouse, check_warehouse);
    visit_fixed_table(audit, tpcc.stock, sum_stock);
    if (audit->stock_balance && !audit->fault.text[0])
        error_set(&audit->fault, "stock's counters disagree with the order lines");
}

static bool report(const Audit *audit, Error *error) {
    Error found = audit->fault;
    for (int condition = CONDITIONS; condition >= 1; condition--) {
        Place place = audit->failures[condition];
        if (!place.warehouse)
            continue;
        Error later = found;
        error_set(&found, "condition %d at (%d,%d,%d): %s%s%s", condition, place.warehouse,
                  place.district, place.id, violations[condition], later.text[0] ? "; " : "",
                  later.text);
    }
    return !found.text[0] || error_set(error, "TPC-C: %s", found.text);
}

bool tpcc_check_consistency(TpccTotals *totals, Error *error) {
    unsigned count = tpcc.warehouse_count * TPCC_DISTRICTS;
    Audit audit = {.districts = memory_allocate(count * sizeof(DistrictSums)),
                   .totals.orders = -(int64_t)count * TPCC_LOADED_ORDERS};
    table_for_each(tpcc.orders, count_order, &audit);
    for (unsigned i = 0; i < count; i++)
        audit.districts[i].orders =
            memory_allocate((audit.districts[i].order_count + 1) * sizeof(OrderSums));
    visit_tables(&audit);
    for (unsigned i = 0; i < count; i++)
        memory_free(audit.districts[i].orders);
    memory_free(audit.districts);
    *totals = audit.totals;
    return report(&audit, error);
}
