/* Each item, stock row, warehouse and district has its own stream, so any part may load it. */
#include "load.h"

#include <stdlib.h>
#include <string.h>

#include "draws.h"
#include "system/runtime/memory.h"
#include "tables.h"

#define FIRST_PAYMENT 1000
#define DISTRICT_YTD ((int64_t)FIRST_PAYMENT * TPCC_CUSTOMERS)
#define CREDIT_LIMIT 5000000
#define HIGHEST_TAX 2000
#define HIGHEST_DISCOUNT 5000
#define LINE_QUANTITY 5

#define DRAW_TEXT(random, field, shortest) tpcc_draw_text(random, field, shortest, sizeof(field))
#define SET_TEXT(field, text) memcpy(field, text, sizeof(text) - 1)

typedef struct Name {
    char first[16];
    unsigned last;
    int32_t customer;
} Name;

typedef struct DistrictLoad {
    uint64_t number; /* among all warehouses' districts, from 0 */
    int16_t warehouse;
    int8_t id;
    Key key;
    Random random;
    Name names[TPCC_CUSTOMERS];
    int32_t customer_of_order[TPCC_LOADED_ORDERS + 1];
    int32_t order_of_customer[TPCC_CUSTOMERS + 1];
} DistrictLoad;

static void draw_address(Random *random, Address *address) {
    DRAW_TEXT(random, address->street_1, 10);
    DRAW_TEXT(random, address->street_2, 10);
    DRAW_TEXT(random, address->city, 10);
    tpcc_draw_characters(random, address->state, sizeof address->state, 'A', 'Z');
    memset(address->zip, '1', sizeof address->zip);
    tpcc_draw_characters(random, address->zip, 4, '0', '9');
}

static void draw_product_data(Random *random, char *data, bool is_original) {
    size_t length = tpcc_draw_text(random, data, 26, 50);
    if (is_original)
        SET_TEXT(data + random_between(random, 0, length - strlen(TPCC_ORIGINAL)), TPCC_ORIGINAL);
}

static void load_item(uint64_t number) {
    Random random = tpcc_stream(TPCC_STREAM_ITEM, number);
    Item *item = table_load_row(tpcc.item, number + 1);
    item->i_id = (int32_t)number + 1;
    item->i_im_id = (int32_t)tpcc_uniform(&random, 1, 10000);
    item->i_price = (int32_t)tpcc_uniform(&random, 100, 10000);
    DRAW_TEXT(&random, item->i_name, 14);
    draw_product_data(&random, item->i_data,
                      tpcc_is_chosen_tenth(TPCC_STREAM_ORIGINAL_ITEM, number));
}

static void load_stock(uint64_t number) {
    Random random = tpcc_stream(TPCC_STREAM_STOCK, number);
    int16_t warehouse = (int16_t)(number / TPCC_ITEMS + 1);
    int32_t item = (int32_t)(number % TPCC_ITEMS + 1);
    Stock *stock = table_load_row(tpcc.stock, tpcc_stock_key(warehouse, item));
    stock->s_i_id = item;
    stock->s_w_id = warehouse;
    stock->s_quantity = (int16_t)tpcc_uniform(&random, 10, 100);
    tpcc_draw_text(&random, (char *)stock->s_dist, sizeof stock->s_dist, sizeof stock->s_dist);
    draw_product_data(&random, stock->s_data,
                      tpcc_is_chosen_tenth(TPCC_STREAM_ORIGINAL_STOCK, number));
}

static void load_warehouse(uint64_t number) {
    Random random = tpcc_stream(TPCC_STREAM_WAREHOUSE, number);
    Warehouse *warehouse = table_load_row(tpcc.warehouse, number + 1);
    warehouse->w_id = (int16_t)(number + 1);
    warehouse->w_tax = (int16_t)tpcc_uniform(&random, 0, HIGHEST_TAX);
    warehouse->w_ytd = DISTRICT_YTD * TPCC_DISTRICTS;
    DRAW_TEXT(&random, warehouse->w_name, 6);
    draw_address(&random, &warehouse->address);
}

static void load_customer(DistrictLoad *load, int32_t id) {
    Random *random = &load->random;
    Customer *customer = table_load_row(tpcc.customer, tpcc_customer_key(load->key, id));
    customer->c_id = id;
    customer->c_d_id = load->id;
    customer->c_w_id = load->warehouse;
    customer->c_since = TPCC_LOAD_DATE;
    customer->c_credit_lim = CREDIT_LIMIT;
    customer->c_discount = (int16_t)tpcc_uniform(random, 0, HIGHEST_DISCOUNT);
    customer->c_balance = -FIRST_PAYMENT;
    customer->c_ytd_payment = FIRST_PAYMENT;
    customer->c_payment_cnt = 1;
    bool bad = tpcc_is_chosen_tenth(TPCC_STREAM_BAD_CREDIT, load->number * TPCC_CUSTOMERS + id - 1);
    memcpy(customer->c_credit, bad ? "BC" : "GC", sizeof customer->c_credit);
    SET_TEXT(customer->c_middle, "OE");
    DRAW_TEXT(random, customer->c_first, 8);
    DRAW_TEXT(random, customer->c_data, 300);
    tpcc_draw_characters(random, customer->c_phone, sizeof customer->c_phone, '0', '9');
    draw_address(random, &customer->address);

    Name *name = &load->names[id - 1];
    name->customer = id;
    name->last = id <= TPCC_LAST_NAMES ? (unsigned)id - 1
                                       : tpcc_draw_last_name(random, tpcc_constants.loaded_name);
    memcpy(name->first, customer->c_first, sizeof name->first);
    tpcc_spell_last_name(customer->c_last, name->last);
}

static void load_history(DistrictLoad *load, int32_t customer) {
    HistoryRow *history = table_load_row(tpcc.history, tpcc_customer_key(load->key, customer));
    *history = (HistoryRow){.h_c_id = customer,
                            .h_c_d_id = load->id,
                            .h_c_w_id = load->warehouse,
                            .h_d_id = load->id,
                            .h_w_id = load->warehouse,
                            .h_date = TPCC_LOAD_DATE,
                            .h_amount = FIRST_PAYMENT};
    DRAW_TEXT(&load->random, history->h_data, 12);
}

static int compare_names(const void *left, const void *right) {
    const Name *a = left, *b = right;
    if (a->last != b->last)
        return a->last < b->last ? -1 : 1;
    int order = memcmp(a->first, b->first, sizeof a->first);
    return order ? order : a->customer - b->customer;
}

static void load_index_entry(Table *index, Key key, int32_t id) {
    IndexEntry *entry = table_load_row(index, key);
    entry->id = id;
}

static void load_customers(DistrictLoad *load) {
    for (int32_t id = 1; id <= TPCC_CUSTOMERS; id++) {
        load_customer(load, id);
        load_history(load, id);
    }
    qsort(load->names, TPCC_CUSTOMERS, sizeof(Name), compare_names);
    for (unsigned rank = 0; rank < TPCC_CUSTOMERS; rank++) {
        const Name *name = &load->names[rank];
        load_index_entry(tpcc.customers_by_name, tpcc_name_key(load->key, name->last, rank),
                         name->customer);
    }
}

static void load_line(DistrictLoad *load, const Order *order, int8_t number) {
    Key key = tpcc_line_key(tpcc_order_key(load->key, order->o_id), number);
    OrderLine *line = table_load_row(tpcc.order_line, key);
    *line = (OrderLine){.ol_o_id = order->o_id,
                        .ol_d_id = load->id,
                        .ol_w_id = load->warehouse,
                        .ol_number = number,
                        .ol_i_id = (int32_t)tpcc_uniform(&load->random, 1, TPCC_ITEMS),
                        .ol_supply_w_id = load->warehouse,
                        .ol_quantity = LINE_QUANTITY};
    if (order->o_carrier_id)
        line->ol_delivery_d = order->o_entry_d;
    else
        line->ol_amount = (int32_t)tpcc_uniform(&load->random, 1, 999999);
    DRAW_TEXT(&load->random, line->ol_dist_info, TPCC_DIST_INFO_BYTES);
}

static void load_order(DistrictLoad *load, int32_t id) {
    Key key = tpcc_order_key(load->key, id);
    Order *order = table_load_row(tpcc.orders, key);
    *order =
        (Order){.o_id = id,
                .o_d_id = load->id,
                .o_w_id = load->warehouse,
                .o_c_id = load->customer_of_order[id],
                .o_entry_d = TPCC_LOAD_DATE,
                .o_ol_cnt = (int8_t)tpcc_uniform(&load->random, TPCC_FEWEST_LINES, TPCC_MOST_LINES),
                .o_all_local = 1};
    if (id <= TPCC_LOADED_DELIVERED) {
        order->o_carrier_id = (int8_t)tpcc_uniform(&load->random, 1, TPCC_CARRIERS);
    } else {
        NewOrder *waiting = table_load_row(tpcc.new_order, key);
        *waiting = (NewOrder){.no_o_id = id, .no_d_id = load->id, .no_w_id = load->warehouse};
    }
    for (int8_t number = 1; number <= order->o_ol_cnt; number++)
        load_line(load, order, number);
    load->order_of_customer[order->o_c_id] = id;
}

static void load_orders(DistrictLoad *load) {
    for (int32_t id = 1; id <= TPCC_LOADED_ORDERS; id++) {
        unsigned other = tpcc_uniform(&load->random, 1, id);
        load->customer_of_order[id] = load->customer_of_order[other];
        load->customer_of_order[other] = id;
    }
    for (int32_t id = 1; id <= TPCC_LOADED_ORDERS; id++)
        load_order(load, id);
    for (unsigned customer = 1; customer <= TPCC_CUSTOMERS; customer++) {
        int32_t order = load->order_of_customer[customer];
        Key key = tpcc_customer_order_key(tpcc_customer_key(load->key, customer), order);
        load_index_entry(tpcc.orders_by_customer, key, order);
    }
}

/* One after the district's last possible key, in each ordered table. */
static void load_fences(Key district) {
    Key order = tpcc_order_key(district, UINT32_MAX);
    table_load_fence(tpcc.new_order, order);
    table_load_fence(tpcc.order_line, tpcc_line_key(order, 0));
    table_load_fence(tpcc.customers_by_name, tpcc_name_key(district, TPCC_LAST_NAMES, 0));
    table_load_fence(tpcc.orders_by_customer,
                     tpcc_customer_order_key(tpcc_customer_key(district, TPCC_CUSTOMERS + 1), 0));
}

static void load_district(uint64_t number) {
    DistrictLoad *load = memory_allocate(sizeof *load);
    load->number = number;
    load->warehouse = (int16_t)(number / TPCC_DISTRICTS + 1);
    load->id = (int8_t)(number % TPCC_DISTRICTS + 1);
    load->key = tpcc_district_key(load->warehouse, load->id);
    load->random = tpcc_stream(TPCC_STREAM_DISTRICT, number);

    District *district = table_load_row(tpcc.district, load->key);
    district->d_id = load->id;
    district->d_w_id = load->warehouse;
    district->d_tax = (int16_t)tpcc_uniform(&load->random, 0, HIGHEST_TAX);
    district->d_ytd = DISTRICT_YTD;
    district->d_next_o_id = TPCC_LOADED_ORDERS + 1;
    DRAW_TEXT(&load->random, district->d_name, 6);
    draw_address(&load->random, &district->address);

    load_customers(load);
    load_orders(load);
    load_fences(load->key);
    memory_free(load);
}

static void load_share(void (*load_one)(uint64_t), uint64_t count, unsigned part, unsigned parts) {
    uint64_t end = count * (part + 1) / parts;
    for (uint64_t number = count * part / parts; number < end; number++)
        load_one(number);
}

void tpcc_load(unsigned part, unsigned parts) {
    uint64_t warehouses = tpcc.warehouse_count;
    load_share(load_item, TPCC_ITEMS, part, parts);
    load_share(load_warehouse, warehouses, part, parts);
    load_share(load_stock, warehouses * TPCC_ITEMS, part, parts);
    load_share(load_district, warehouses * TPCC_DISTRICTS, part, parts);
}
