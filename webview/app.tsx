import type { JSX } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { messageOf } from '../core/model/diagnostic';
import { useFocusKeeping } from './focus';
import { bankStandsAlone } from './instruments/bank';
import { InstrumentsView } from './instruments/view';
import { EffectsPanel } from './panes/effects';
import { HoverCard } from './panes/hover-card';
import { ImportBar } from './panes/import/import-bar';
import { KeyHelp } from './panes/key-help';
import { Banners, Crash, Failure, Loading } from './panes/messages';
import { Panes } from './panes/panes';
import { StatusBar } from './panes/status-bar';
import { Transport } from './panes/transport';
import { importView } from './state/import';
import { showsKeys } from './state/layout';
import { failure, fault, hasSongList, shown } from './state/song';
import { Menu } from './widgets/menu';

export function App(): JSX.Element {
  const caught: unknown = useErrorBoundary()[0];
  useFocusKeeping(shown.value !== undefined || bankStandsAlone.value);
  if (caught !== undefined) return <Crash detail={messageOf(caught)} />;
  if (fault.value !== undefined) return <Crash detail={fault.value} />;
  if (bankStandsAlone.value)
    return (
      <main class="editor">
        <Banners />
        <InstrumentsView />
        <Menu />
        {showsKeys.value && <KeyHelp />}
      </main>
    );
  if (!shown.value && !failure.value) return <Loading />;
  if (!shown.value && !hasSongList.value) return <Failure />;
  return (
    <div class="editor">
      <Transport />
      {importView.value && <ImportBar view={importView.value} />}
      <Banners />
      <Panes />
      <StatusBar />
      <HoverCard />
      <EffectsPanel />
      <Menu />
      {showsKeys.value && <KeyHelp />}
    </div>
  );
}
