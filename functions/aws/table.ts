/** DynamoDB calls on flat records. Results are stored as JSON text, because DynamoDB refuses numbers such as 1e-200. */
import {
  type AttributeValue,
  DeleteItemCommand,
  GetItemCommand,
  PutItemCommand,
  QueryCommand,
  UpdateItemCommand,
} from "@aws-sdk/client-dynamodb";
import type { Services } from "../services.ts";
import { FORMAT_VERSION, type TableName } from "../topology.ts";

/** A list of numbers is stored as a number set. */
type Value = string | number | boolean | number[];
export type Values = Record<string, Value | undefined>;

function marshal(values: object): Record<string, AttributeValue> {
  const attribute = (value: Value): AttributeValue => {
    if (Array.isArray(value)) return { NS: value.map(String) };
    if (typeof value === "number") return { N: String(value) };
    return typeof value === "string" ? { S: value } : { BOOL: value };
  };
  const present = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(present.map(([name, value]) => [name, attribute(value)]));
}

function unmarshal<Row>(item: Record<string, AttributeValue>): Row {
  const plain = ({ S, N, BOOL, NS }: AttributeValue) => S ?? BOOL ?? NS?.map(Number) ?? Number(N);
  const row = Object.fromEntries(Object.entries(item).map(([name, value]) => [name, plain(value)]));
  if (Number(row.formatVersion) > FORMAT_VERSION) {
    throw new Error(
      `A record has format version ${row.formatVersion}, from a later release of shipfold. Upgrade to read it.`,
    );
  }
  return row as Row;
}

/** The `#name` and `:value` placeholders that the expressions use. DynamoDB refuses unused ones. */
function placeholders(expressions: string, values: Values) {
  const names = expressions.match(/#\w+/g) ?? [];
  const used = (expressions.match(/:\w+/g) ?? []).map((placeholder) => [placeholder, values[placeholder.slice(1)]]);
  return {
    ExpressionAttributeNames: Object.fromEntries(names.map((name) => [name, name.slice(1)])),
    ExpressionAttributeValues: used.length > 0 ? marshal(Object.fromEntries(used)) : undefined,
  };
}

function ifConditionFailed(error: unknown): undefined {
  if ((error as Error).name !== "ConditionalCheckFailedException") throw error;
}

export class Table {
  private readonly dynamo: Services["dynamo"];
  private readonly TableName: string;

  constructor({ dynamo, settings }: Services, name: TableName) {
    this.dynamo = dynamo;
    this.TableName = settings.tables[name];
  }

  async get<Row>(key: Values): Promise<Row | undefined> {
    const { Item } = await this.dynamo.send(
      new GetItemCommand({ TableName: this.TableName, Key: marshal(key), ConsistentRead: true }),
    );
    return Item && unmarshal(Item);
  }

  /** False when the condition does not hold. */
  async put(row: object, condition?: string, values: Values = {}): Promise<boolean> {
    const command = new PutItemCommand({
      TableName: this.TableName,
      Item: marshal({ ...row, formatVersion: FORMAT_VERSION }),
      ...(condition ? { ConditionExpression: condition, ...placeholders(condition, values) } : {}),
    });
    return (await this.dynamo.send(command).catch(ifConditionFailed)) !== undefined;
  }

  /** The row after the update, or undefined when the condition does not hold. */
  async update<Row>(key: Values, update: string, condition: string, values: Values): Promise<Row | undefined> {
    const command = new UpdateItemCommand({
      TableName: this.TableName,
      Key: marshal(key),
      UpdateExpression: update,
      ConditionExpression: condition,
      ...placeholders(`${update} ${condition}`, values),
      ReturnValues: "ALL_NEW",
    });
    const output = await this.dynamo.send(command).catch(ifConditionFailed);
    return output && unmarshal(output.Attributes!);
  }

  async delete(key: Values, condition?: string, values: Values = {}): Promise<void> {
    const conditional = condition ? { ConditionExpression: condition, ...placeholders(condition, values) } : {};
    await this.dynamo
      .send(new DeleteItemCommand({ TableName: this.TableName, Key: marshal(key), ...conditional }))
      .catch(ifConditionFailed);
  }

  /** Follows the pages for as long as the caller reads. Queries on the table itself are consistent. */
  async *query<Row>(
    condition: string,
    values: Values,
    options: { index?: string; newestFirst?: boolean; pageSize?: number } = {},
  ) {
    let ExclusiveStartKey: Record<string, AttributeValue> | undefined;
    do {
      const page = await this.dynamo.send(
        new QueryCommand({
          TableName: this.TableName,
          IndexName: options.index,
          ConsistentRead: !options.index,
          KeyConditionExpression: condition,
          ...placeholders(condition, values),
          ScanIndexForward: !options.newestFirst,
          Limit: options.pageSize,
          ExclusiveStartKey,
        }),
      );
      for (const item of page.Items ?? []) yield unmarshal<Row>(item);
      ExclusiveStartKey = page.LastEvaluatedKey;
    } while (ExclusiveStartKey);
  }
}
