import { inject, provideAppInitializer, REQUEST } from '@angular/core';
import { bootstrapApplication, BootstrapContext } from '@angular/platform-browser';
import { provideServerRendering, RenderMode, withRoutes } from '@angular/ssr';
import { App } from './app';
import { appConfig } from './app.config';
import { NoteStore, WidgetApi } from './stores';

/** For `/?visitor=name`, stores that name in the two ways that a server can. */
function storeVisitor(): void {
  const url = inject(REQUEST)?.url;
  const name = url && new URL(url).searchParams.get('visitor');
  if (!name) return;
  // Different ids, so that in shared storage one visitor would not just replace the other.
  inject(NoteStore).add({ id: name.length, name });
  inject(WidgetApi).add({ name }).subscribe();
}

export default (context: BootstrapContext) =>
  bootstrapApplication(
    App,
    {
      providers: [
        appConfig.providers,
        provideServerRendering(withRoutes([{ path: '**', renderMode: RenderMode.Server }])),
        provideAppInitializer(storeVisitor),
      ],
    },
    context,
  );
