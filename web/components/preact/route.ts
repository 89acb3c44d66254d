// The address names the view and a section within it, as in `#view-plans/warnings`, so reload and Back find both.
import { useEffect, useState } from "preact/hooks";

export interface Route {
  readonly view?: string;
  readonly section?: string;
}

export const linkTo = (view: string, section?: string) => `#view-${view}${section ? `/${section}` : ""}`;

export function showView(view: string, section?: string): void {
  location.hash = linkTo(view, section);
}

function routeOf(hash: string): Route {
  const [, view, section] = /^#(?:view-([^/]+)\/?)?(.+)?$/.exec(hash) ?? [];
  return { view, section };
}

/** A plain link such as `#warnings` stays in the view that it was followed from. */
export function useRoute(firstView: string): Route {
  const [route, setRoute] = useState(() => routeOf(location.hash));
  useEffect(() => {
    const follow = ({ oldURL }: HashChangeEvent) => {
      const { view, section } = routeOf(location.hash);
      if (view === undefined && section !== undefined)
        history.replaceState(null, "", linkTo(routeOf(new URL(oldURL).hash).view ?? firstView, section));
      setRoute(routeOf(location.hash));
    };
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, [firstView]);
  return route;
}
