"""Which horizon the base map contours."""

from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.session import Session


def contoured_horizon(feed: SeismicFeed) -> str | None:
    """The chosen one; or else one that bounds the mapped zone; or else the first."""
    view = feed.session.view.leads
    if not view.contours:
        return None
    of_zone = [zone.horizons for zone in feed.session.project.zones if zone.name == view.zone]
    wishes = [view.horizon, *(name for names in of_zone for name in names), *feed.surfaces]
    return next((name for name in wishes if name in feed.surfaces), None)


def choose_contours(session: Session, horizon: str | None) -> None:
    session.set_part("leads", contours=horizon is not None, horizon=horizon)
