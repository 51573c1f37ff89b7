package storage

// The classes of advisory lock. Each is the first half of a two-part key.
const (
	// lockMigration keeps replicas that start together from migrating together.
	lockMigration = 0x44420001
	// lockChain, with a hash of a chain's key, admits one writer to the chain.
	lockChain = 0x44420002
)
