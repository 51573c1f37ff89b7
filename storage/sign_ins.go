package storage

import (
	"context"
	"time"
)

// Identify spends one of the day's fresh sign-ins to a gateway, and returns how
// long to wait before using it. The count is stored so that a bot in a crash
// loop cannot spend more than one for each interval, after a first burst.
func (s *Store) Identify(ctx context.Context, interval time.Duration, burst int) (wait time.Duration, err error) {
	allowance := interval * time.Duration(burst)
	err = s.pool.QueryRow(ctx, `
		WITH spent AS (
			UPDATE site SET identify_after = greatest(identify_after, now() - $2::interval) + $1::interval
			WHERE identify_after <= now() RETURNING 1)
		SELECT CASE WHEN EXISTS (SELECT FROM spent) THEN '0' ELSE greatest(identify_after - now(), '1 second') END
		FROM site`,
		interval, allowance).Scan(&wait)
	return wait, failed("count a sign-in", err)
}
