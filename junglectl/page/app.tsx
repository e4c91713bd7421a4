import type { VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { BenchContext } from "./bench.js";
import { PageGuide } from "./guide/page-guide.js";
import { Header } from "./header.js";
import { type Tab, Tabs } from "./parts/tabs.js";
import type { Sets } from "./sets.js";
import { AerialPanel } from "./side/aerial.js";
import { ChassisPanel } from "./side/chassis.js";
import { FarRemote } from "./side/far-remote.js";
import { RemotePanel } from "./side/remote.js";
import { StatusPanel } from "./side/status.js";
import { TroublesPanel } from "./side/troubles.js";
import { Tube } from "./side/tube.js";
import type { SimulatedConnection } from "./simulation/simulated-connection.js";
import { AlignmentView } from "./views/alignment.js";
import { BackupView } from "./views/backup.js";
import { BoardView } from "./views/board.js";
import { BusView } from "./views/bus.js";
import { CameraView } from "./views/camera.js";
import { ControlsView } from "./views/controls.js";
import { FaultsView } from "./views/faults.js";
import { ImportView } from "./views/import.js";
import { InstallView } from "./views/install.js";
import { PatternsView } from "./views/patterns.js";
import { PresetsView } from "./views/presets.js";
import { RemotesView } from "./views/remotes.js";
import { SetupView } from "./views/setup.js";
import { TuningView } from "./views/tuning.js";
import { UpdateView } from "./views/update.js";

function serviceTabs(sets: Sets, guide: PageGuide): Tab[] {
  return [
    { name: "Install", content: <InstallView firstFlash={sets.firstFlash} /> },
    { name: "Set up", content: <SetupView guide={guide} /> },
    { name: "Tuning", content: <TuningView /> },
    { name: "Controls", content: <ControlsView /> },
    { name: "Presets", content: <PresetsView /> },
    { name: "Alignment", content: <AlignmentView /> },
    { name: "Camera", content: <CameraView takesPhone={sets.takesPhone} /> },
    { name: "Patterns", content: <PatternsView /> },
    { name: "Remotes", content: <RemotesView /> },
    { name: "Bus", content: <BusView /> },
    { name: "Log", content: <FaultsView /> },
    { name: "Board", content: <BoardView /> },
    { name: "Backup", content: <BackupView /> },
    { name: "Import", content: <ImportView /> },
    { name: "Update", content: <UpdateView /> },
  ];
}

function simulatorTabs(sets: Sets, simulation: SimulatedConnection): Tab[] {
  return [
    { name: "Remote", content: <RemotePanel handset={simulation.handset} /> },
    { name: "Signals", content: <AerialPanel surroundings={simulation.surroundings} /> },
    { name: "Faults", content: <TroublesPanel simulation={simulation} /> },
    { name: "Chassis", content: <ChassisPanel sets={sets} simulation={simulation} /> },
  ];
}

export function App({ sets }: { sets: Sets }): VNode {
  const bench = sets.bench.value;
  const { simulation } = bench;
  const guide = useMemo(() => new PageGuide(sets), []);
  useEffect(() => bench.revision.subscribe(() => void sets.followWiring()), [bench]);
  return (
    <BenchContext.Provider key={bench.key} value={bench}>
      <Header sets={sets} />
      <main class={simulation ? undefined : "real"}>
        <div class="side">
          {simulation && <Tube simulation={simulation} />}
          <StatusPanel />
          <div class="remotes">
            {simulation ? <Tabs label="Simulator" tabs={simulatorTabs(sets, simulation)} /> : <FarRemote />}
          </div>
        </div>
        <Tabs
          label="Service"
          tabs={serviceTabs(sets, guide)}
          first={sets.firstFlash ? "Install" : "Tuning"}
        />
      </main>
    </BenchContext.Provider>
  );
}
