package storage

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"dispatchbot/storage/cluster"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

const (
	// MaxActions is how many people's actions a Store usually has connections for, beside its deliveries.
	MaxActions = 12

	usualConnections  = MaxActions + 6
	fewestConnections = 4

	// silence is how long a connection may take over its first exchange before it is taken for dead.
	silence = 3 * time.Second
)

func connect(ctx context.Context, url string) (*pgxpool.Pool, error) {
	config, err := poolConfig(url)
	if err != nil {
		return nil, err
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, fmt.Errorf("connect to the database: %w", err)
	}
	if err := checkServer(ctx, pool); err != nil {
		pool.Close()
		return nil, withRemedy(err)
	}
	return pool, nil
}

func poolConfig(url string) (*pgxpool.Config, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return nil, errors.New("DATABASE_URL is not a PostgreSQL address")
	}
	if !strings.Contains(url, "pool_max_conns=") {
		config.MaxConns = usualConnections
	}
	config.MaxConns = max(config.MaxConns, fewestConnections)
	config.MaxConnIdleTime = 5 * time.Minute
	config.PingTimeout = silence
	if config.ConnConfig.DefaultQueryExecMode == pgx.QueryExecModeCacheStatement {
		config.ConnConfig.DescriptionCacheCapacity = 0 // which each connection would set aside, and never use
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = 10 * time.Second
	}
	if config.ConnConfig.ValidateConnect == nil { // after a failover, the address may lead to a reader for a while
		config.ConnConfig.ValidateConnect = pgconn.ValidateConnectTargetSessionAttrsReadWrite
	}
	config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		// A replica that is cut off in mid-action must not hold its incident's lock for long,
		// and a backup's dates must read the same on any server.
		_, err := conn.Exec(ctx, `SET idle_in_transaction_session_timeout = '45s'; SET datestyle = 'ISO, MDY'`)
		return err
	}
	return config, nil
}

func checkServer(ctx context.Context, pool *pgxpool.Pool) error {
	var version int
	var encoding string
	var inUse bool
	err := pool.QueryRow(ctx, `
		SELECT current_setting('server_version_num')::int / 10000, current_setting('server_encoding'),
			to_regclass('entries') IS NOT NULL`).Scan(&version, &encoding, &inUse)
	switch {
	case err != nil:
		return fmt.Errorf("connect to the database (check DATABASE_URL, if it is set): %w", err)
	case version < cluster.OldestMajor:
		return fmt.Errorf("DATABASE_URL names PostgreSQL %d, and %d or later is needed", version, cluster.OldestMajor)
	case encoding == "UTF8", encoding == "SQL_ASCII" && inUse: // Concerns tells of the second
		return nil
	}
	return fmt.Errorf("DATABASE_URL names a database in %s, which cannot hold all that people type: "+
		"create one with ENCODING 'UTF8'", encoding)
}
