CREATE TABLE "places" (
	"dataset_id" text NOT NULL,
	"number" integer NOT NULL,
	"kind" text NOT NULL,
	"name" text NOT NULL,
	"is_given" boolean NOT NULL,
	"size" double precision NOT NULL,
	"shape" jsonb NOT NULL,
	"venues" integer[] NOT NULL,
	CONSTRAINT "places_dataset_id_number_pk" PRIMARY KEY("dataset_id","number")
);
--> statement-breakpoint
ALTER TABLE "clusters" ADD COLUMN "name" text;--> statement-breakpoint
ALTER TABLE "clusters" ADD COLUMN "place_name" text;--> statement-breakpoint
ALTER TABLE "clusters" ADD COLUMN "name_source" text;--> statement-breakpoint
ALTER TABLE "clusters" ADD COLUMN "description" text;--> statement-breakpoint
ALTER TABLE "clusters" ADD COLUMN "outline" geometry(Polygon,4326);--> statement-breakpoint
ALTER TABLE "clusters" ADD COLUMN "rank" text;--> statement-breakpoint
ALTER TABLE "places" ADD CONSTRAINT "places_dataset_id_datasets_id_fk" FOREIGN KEY ("dataset_id") REFERENCES "public"."datasets"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "clusters_outline" ON "clusters" USING gist (coalesce("outline", "hull"));--> statement-breakpoint
ALTER TABLE "clusters" ADD CONSTRAINT "clusters_outline_valid" CHECK (ST_IsValid("clusters"."outline"));