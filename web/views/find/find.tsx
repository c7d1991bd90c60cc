import type { VNode } from "preact";
import type { Fields } from "../../../modules/base/fields.js";
import { send } from "../../api/client.js";
import type { Meter } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { Form, useForm } from "../../forms/form.js";
import { useDevice } from "../../state/device.js";
import { useGet } from "../../state/resource.js";
import { navigate } from "../../state/route.js";
import { common } from "../../text/common.js";
import { fieldTextsOf } from "../../text/fields.js";
import { Card, Heading } from "../../ui/layout.js";
import { Loaded } from "../../ui/states.js";
import { Commands } from "../configure/configure.js";
import { ListFile } from "./list-file.js";
import { Scanner } from "./scanner.js";
import { text } from "./text.js";

export function Find(): VNode {
  const fields = useGet<Fields>("/api/meter-fields");
  return (
    <>
      <Heading title={common.findMeters} />
      <Scanner />
      <div class="columns even">
        <Card title={text.byAddress}>
          <Loaded from={fields}>{(loaded) => <AddByAddress fields={loaded} />}</Loaded>
        </Card>
        <ListFile />
      </div>
      <Card title={text.wholeBus}>
        <Commands onDone={useDevice().reloadStatus} />
      </Card>
    </>
  );
}

function AddByAddress({ fields: { address, name, baud } }: { fields: Fields }): VNode {
  const form = useForm({ fields: { address: address!, name: name!, baud: baud! }, fieldText: fieldTextsOf("meter") });
  async function add(values: Values): Promise<void> {
    navigate(`/meters/${(await send<Meter>("POST", "/api/meters", values)).number}`);
  }
  return <Form form={form} submitLabel={common.add} onSubmit={add} />;
}
