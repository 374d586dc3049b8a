package gateway

func (t *Table) interactionEvents() {}
