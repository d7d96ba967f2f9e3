import type { ReactNode } from "react";
import type { Operation } from "../../server/rest/openapi.ts";
import { Command } from "../_ui/copy.tsx";
import { detailOf, type Field, fieldsOf, typeOf } from "./schema.ts";

function Fields({ title, fields }: { title: string; fields: Field[] }): ReactNode {
  if (fields.length === 0) return null;
  return (
    <div>
      <h3 className="caption mb-1">{title}</h3>
      <dl className="text-sm/5">
        {fields.map(({ name, schema, optional, place }) => (
          <div key={name} className="grid gap-x-4 border-t py-1.5 sm:grid-cols-[13rem_1fr]">
            <dt>
              <code className="font-medium">{name}</code>{" "}
              <span className="text-xs text-muted">{[place, optional && "optional"].filter(Boolean).join(", ")}</span>
            </dt>
            <dd className="text-muted">
              <code className="mr-2 text-accent">{typeOf(schema)}</code> {detailOf(schema)}
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

/** A command in which each required value is a shell variable. */
function curl(address: string, request: Field[]): string {
  const variable = (name: string): string => `$${name.toUpperCase()}`;
  const required = (place: string): string[] =>
    request.filter((field) => field.place === place && !field.optional).map(({ name }) => name);
  const query = required("query")
    .map((name) => `${name}=${variable(name)}`)
    .join("&");
  const body = required("body")
    .map((name) => `"${name}": "'"${variable(name)}"'"`)
    .join(", ");
  const url = address.replace(/\{(\w+)\}/g, (_, name: string) => variable(name));
  return `curl "${url}${query && `?${query}`}"${body && ` \\\n  --json '{${body}}'`}`;
}

export function Endpoint({
  origin,
  path,
  method,
  operation,
}: {
  origin: string;
  path: string;
  method: string;
  operation: Operation;
}): ReactNode {
  const { operationId, summary, parameters, requestBody, responses } = operation;
  const { 200: success, ...refusals } = responses;
  const [mediaType, answer] = Object.entries(success?.content ?? {})[0] ?? [];
  const request: Field[] = [
    ...fieldsOf(requestBody?.content["application/json"]?.schema ?? {}).map((field) => ({ ...field, place: "body" })),
    ...parameters.map(({ name, schema, required, in: place }) => ({ name, schema, optional: !required, place })),
  ];
  return (
    <article id={operationId} aria-label={`${method} ${path}`} className="card grid scroll-mt-4 grid-cols-1 gap-3">
      <div>
        <h2 className="font-mono text-base font-semibold tracking-normal">
          <span className={method === "GET" ? "text-good" : "text-warn"}>{method}</span> {path}
        </h2>
        <p className="text-muted">{summary}.</p>
      </div>
      <Command text={curl(origin + path, request)} what={`the command for ${path}`} />
      <Fields title="Request" fields={request} />
      <Fields title="Answer" fields={fieldsOf(answer?.schema ?? {})} />
      <p className="flex flex-wrap gap-x-4 font-mono text-xs/6 text-muted">
        <span>
          <span className="text-good">200</span> {mediaType}
        </span>
        {Object.entries(refusals).map(([status, { description }]) => (
          <span key={status}>
            <span className="text-ink">{status}</span> {description}
          </span>
        ))}
      </p>
    </article>
  );
}
