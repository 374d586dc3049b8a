package gateway

func (t *Table) guildEvents() {}
