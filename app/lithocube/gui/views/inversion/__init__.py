"""The Inversion panel: settings, a live preview, and the result at each well."""
