CREATE TABLE "trace_days" (
	"trace_id" uuid NOT NULL,
	"date" text NOT NULL,
	"hours_at_home" double precision NOT NULL,
	"hours_at_work" double precision NOT NULL,
	"hours_elsewhere" double precision NOT NULL,
	"movements" jsonb NOT NULL,
	"places" integer[] NOT NULL,
	"location_variance" double precision,
	CONSTRAINT "trace_days_trace_id_date_pk" PRIMARY KEY("trace_id","date")
);
--> statement-breakpoint
CREATE TABLE "trace_places" (
	"trace_id" uuid NOT NULL,
	"number" integer NOT NULL,
	"kind" text NOT NULL,
	"longitude" double precision NOT NULL,
	"latitude" double precision NOT NULL,
	"time_zone" text NOT NULL,
	"visit_count" integer NOT NULL,
	"hours" double precision NOT NULL,
	CONSTRAINT "trace_places_trace_id_number_pk" PRIMARY KEY("trace_id","number"),
	CONSTRAINT "trace_places_kind_known" CHECK ("trace_places"."kind" in ('home', 'work', 'other'))
);
--> statement-breakpoint
CREATE TABLE "trace_visits" (
	"trace_id" uuid NOT NULL,
	"place" integer NOT NULL,
	"time_in" timestamp with time zone NOT NULL,
	"time_out" timestamp with time zone NOT NULL,
	CONSTRAINT "trace_visits_trace_id_place_time_in_pk" PRIMARY KEY("trace_id","place","time_in")
);
--> statement-breakpoint
CREATE TABLE "traces" (
	"id" uuid PRIMARY KEY NOT NULL,
	"name" text NOT NULL,
	"person" text,
	"fix_count" integer NOT NULL,
	"time_zone" text NOT NULL,
	"first_fix" timestamp with time zone NOT NULL,
	"last_fix" timestamp with time zone NOT NULL,
	"path" jsonb NOT NULL,
	"report" jsonb NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "trace_days" ADD CONSTRAINT "trace_days_trace_id_traces_id_fk" FOREIGN KEY ("trace_id") REFERENCES "public"."traces"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "trace_places" ADD CONSTRAINT "trace_places_trace_id_traces_id_fk" FOREIGN KEY ("trace_id") REFERENCES "public"."traces"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "trace_visits" ADD CONSTRAINT "trace_visits_place_fk" FOREIGN KEY ("trace_id","place") REFERENCES "public"."trace_places"("trace_id","number") ON DELETE cascade ON UPDATE no action;