package gateway

func (t *table) guildEvents() {}
