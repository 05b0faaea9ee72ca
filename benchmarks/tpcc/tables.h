/*
 * TPC-C's rows and keys (clause 1.3). Rows are packed, so every byte belongs to a column. Money
 * counts cents, rates count ten-thousandths, and dates count seconds since 1970.
 */
#pragma once

#include "storage/database.h"

#define TPCC_ITEMS 100000
#define TPCC_DISTRICTS 10   /* in a warehouse */
#define TPCC_CUSTOMERS 3000 /* in a district */
#define TPCC_LOADED_ORDERS TPCC_CUSTOMERS
#define TPCC_LOADED_DELIVERED 2100
#define TPCC_LAST_NAMES 1000
#define TPCC_CARRIERS 10
#define TPCC_FEWEST_LINES 5
#define TPCC_MOST_LINES 15
#define TPCC_DIST_INFO_BYTES 24
#define TPCC_LOAD_DATE 1735689600U /* the start of 2025, UTC */
#define TPCC_ORIGINAL "ORIGINAL"

#pragma pack(push, 1)

typedef struct Address {
    char street_1[20], street_2[20], city[20], state[2], zip[9];
} Address;

typedef struct Warehouse {
    int64_t w_ytd;
    int16_t w_id, w_tax;
    char w_name[10];
    Address address;
} Warehouse;

typedef struct District {
    int64_t d_ytd;
    int32_t d_next_o_id;
    int16_t d_w_id, d_tax;
    int8_t d_id;
    char d_name[10];
    Address address;
} District;

typedef struct Customer {
    int64_t c_balance, c_ytd_payment, c_credit_lim;
    int32_t c_id, c_payment_cnt, c_delivery_cnt;
    uint32_t c_since;
    int16_t c_w_id, c_discount;
    int8_t c_d_id;
    char c_credit[2], c_last[16], c_first[16], c_middle[2], c_phone[16];
    Address address;
    char c_data[500];
} Customer;

typedef struct HistoryRow {
    int32_t h_c_id, h_amount;
    uint32_t h_date;
    int16_t h_c_w_id, h_w_id;
    int8_t h_c_d_id, h_d_id;
    char h_data[24];
} HistoryRow;

typedef struct NewOrder {
    int32_t no_o_id;
    int16_t no_w_id;
    int8_t no_d_id;
} NewOrder;

typedef struct Order {
    int32_t o_id, o_c_id;
    uint32_t o_entry_d;
    int16_t o_w_id;
    int8_t o_d_id, o_carrier_id, o_ol_cnt, o_all_local;
} Order;

typedef struct OrderLine {
    int32_t ol_o_id, ol_i_id, ol_amount;
    uint32_t ol_delivery_d;
    int16_t ol_w_id, ol_supply_w_id;
    int8_t ol_d_id, ol_number, ol_quantity;
    char ol_dist_info[TPCC_DIST_INFO_BYTES];
} OrderLine;

typedef struct Item {
    int32_t i_id, i_im_id, i_price;
    char i_name[24], i_data[50];
} Item;

typedef struct Stock {
    int32_t s_i_id, s_ytd, s_order_cnt, s_remote_cnt;
    int16_t s_w_id, s_quantity;
    char s_dist[TPCC_DISTRICTS][TPCC_DIST_INFO_BYTES];
    char s_data[50];
} Stock;

#pragma pack(pop)

/* A row of either secondary index: the id of the customer or order that its key leads to. */
typedef struct IndexEntry {
    int32_t id;
} IndexEntry;

typedef struct TpccTables {
    unsigned warehouse_count;
    Table *warehouse, *district, *customer, *history, *new_order, *orders, *order_line, *item,
        *stock;
    Table *customers_by_name, *orders_by_customer;
} TpccTables;

extern TpccTables tpcc;

void tpcc_declare_tables(unsigned warehouses);

#define TPCC_DISTRICT_BITS 4
#define TPCC_CUSTOMER_BITS 12

/* The keys of warehouse and item are their ids. In the others, `district` is a district's key. */

static inline Key tpcc_district_key(unsigned warehouse, unsigned district) {
    return (Key)warehouse << TPCC_DISTRICT_BITS | district;
}

static inline Key tpcc_stock_key(unsigned warehouse, unsigned item) {
    return (Key)(warehouse - 1) * TPCC_ITEMS + item;
}

static inline Key tpcc_customer_key(Key district, unsigned customer) {
    return district << TPCC_CUSTOMER_BITS | customer;
}

/* For new_order too. */
static inline Key tpcc_order_key(Key district, uint32_t order) {
    return district << 32 | order;
}

static inline Key tpcc_line_key(Key order, unsigned number) {
    return order << 4 | number;
}

/* History has no primary key. A loaded row takes its customer's, which lies below all of these. */
static inline Key tpcc_history_key(unsigned client, uint64_t sequence) {
    return ((Key)client + 1) << 40 | sequence;
}

/* Names never change, so a customer's `rank` by first name stands for that name. */
static inline Key tpcc_name_key(Key district, unsigned last_name, unsigned rank) {
    return (district << 10 | last_name) << TPCC_CUSTOMER_BITS | rank;
}

/* The id is inverted, so that a scan meets a customer's latest order first. */
static inline Key tpcc_customer_order_key(Key customer, uint32_t order) {
    return customer << 32 | (UINT32_MAX - order);
}

static inline Key tpcc_district_of_customer_order(Key key) {
    return key >> (32 + TPCC_CUSTOMER_BITS);
}
