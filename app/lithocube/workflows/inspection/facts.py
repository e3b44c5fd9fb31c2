"""What inspection gives."""

Facts = dict[str, object]
