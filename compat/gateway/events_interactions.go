package gateway

func (t *table) interactionEvents() {}
